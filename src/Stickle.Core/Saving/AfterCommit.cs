using System.Transactions;
using Microsoft.EntityFrameworkCore;

namespace Stickle.Saving;

/// <summary>Defers work until the app's transaction has committed.</summary>
internal static class AfterCommit
{
    /// <summary>Nothing runs after a rollback, also one to a savepoint from before this call.</summary>
    /// <param name="context">The context whose transaction it is. With none open, the work runs at once.</param>
    /// <param name="work">Runs on the thread that commits, so it must be quick and must not throw.</param>
    /// <param name="unknown">Runs instead where the app ends the transaction past EF, which hides how it ended.</param>
    public static void Run(DbContext context, Action work, Action? unknown = null)
    {
        if (context.Database.CurrentTransaction is ObservedTransaction transaction)
        {
            transaction.Defer(work, unknown);
        }
        else if (context.Database.CurrentTransaction is not null)
        {
            unknown?.Invoke();
        }
        else if ((context.Database.GetEnlistedTransaction() ?? Transaction.Current) is { } ambient)
        {
            ambient.TransactionCompleted += (_, ended) =>
            {
                var status = ended.Transaction!.TransactionInformation.Status;
                (status == TransactionStatus.Committed ? work : status == TransactionStatus.InDoubt ? unknown : null)?.Invoke();
            };
        }
        else
        {
            work();
        }
    }
}
