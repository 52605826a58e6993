using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Erasure;

/// <summary>It is transient and looks at the provider that it came from, as the tracker does.</summary>
internal sealed class SubjectData(IServiceProvider services, StickleRuntime runtime, SubjectEraser eraser) : ISubjectData
{
    public async Task EraseAsync(IStickleEntity subject, CancellationToken cancellationToken)
    {
        ThrowIfInTransaction();
        var (model, key) = Identify(subject);
        await eraser.EraseAsync(model, key, cancellationToken);
    }

    public async Task<bool> LiftErasureAsync(IStickleEntity subject, CancellationToken cancellationToken)
    {
        ThrowIfInTransaction();
        var (model, key) = Identify(subject);
        return await eraser.LiftAsync(model, key, cancellationToken);
    }

    public async Task ExportAsync(IStickleEntity subject, Stream destination, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(destination);
        var (model, key) = Identify(subject);
        await SubjectExport.WriteAsync(runtime, model, key, destination, cancellationToken);
    }

    private (StickleModel Model, object Key) Identify(IStickleEntity subject)
    {
        ArgumentNullException.ThrowIfNull(subject);
        var model = runtime.Models.Of(subject);
        return (model, model.KeyOf(subject));
    }

    // It would wait for that transaction's locks, which would wait for it.
    private void ThrowIfInTransaction()
    {
        var scope = ReferenceEquals(services, runtime.Services) ? StickleScope.Current?.ServiceProvider : services;
        if (scope is not null && StorageSession.IsInTransaction(runtime.ContextOf(scope)))
        {
            throw new InvalidOperationException(
                "An erasure, or lifting one, commits by itself and cannot be part of a transaction. " +
                "Call it before the transaction begins or after it ends.");
        }
    }
}
