global using System.Numerics;
global using IntervalFda.Kernels;
global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
