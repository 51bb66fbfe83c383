global using System.Numerics;
global using ILGPU;
