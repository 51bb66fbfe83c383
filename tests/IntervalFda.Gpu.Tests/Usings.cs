global using IntervalFda.Kernels;
global using static IntervalFda.Gpu.Tests.Target;
global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;

// The tests share one open device of each kind, since compiling kernels takes seconds, and they change its limits.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("ILGPURuntime")]
