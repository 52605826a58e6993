namespace Stickle.Hosting;

internal static class Blocking
{
    /// <summary>
    /// Waits for asynchronous work, without the deadlock that the caller's synchronization context could cause.
    /// </summary>
    public static T Wait<T>(Func<Task<T>> work)
    {
        var context = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            return work().GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }
}
