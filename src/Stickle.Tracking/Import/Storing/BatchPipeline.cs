using System.Runtime.CompilerServices;
using Stickle.Writing;

namespace Stickle.Import;

/// <summary>Stores batches, some at once, while it prepares the next. It reports them in their order.</summary>
internal static class BatchPipeline
{
    public static async IAsyncEnumerable<(ImportBatch Batch, WrittenFacts Stored)> RunAsync(
        IEnumerable<ImportBatch> batches,
        Func<ImportBatch, Task<WrittenFacts>> store,
        int writers,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var source = batches.GetEnumerator();
        var writing = new Queue<(ImportBatch Batch, Task<WrittenFacts> Stored)>();
        var next = Task.Run(source.MoveNext, CancellationToken.None);
        try
        {
            while (await next is var more && (more || writing.Count > 0))
            {
                if (writing.Count > 0 && (!more || writing.Count == writers || source.Current.Continues))
                {
                    var (batch, stored) = writing.Dequeue();
                    yield return (batch, await stored);
                    continue;
                }

                cancellationToken.ThrowIfCancellationRequested();
                var ready = source.Current;
                writing.Enqueue((ready, Task.Run(() => store(ready), CancellationToken.None)));
                next = Task.Run(source.MoveNext, CancellationToken.None);
            }
        }
        finally
        {
            // After a failed write, no other may be left running, and the sorter must not be disposed of while it is read.
            await Task.WhenAll([next, .. writing.Select(write => (Task)write.Stored)])
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
