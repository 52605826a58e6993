namespace Stickle.Benchmarks;

internal interface IBenchmark
{
    /// <summary>What <c>--only</c> calls it.</summary>
    string Name { get; }

    Task RunAsync(Bench bench);
}
