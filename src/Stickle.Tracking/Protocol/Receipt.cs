using Stickle.Requests;

namespace Stickle.Protocol;

/// <summary>Which of a call's messages were rejected, and why.</summary>
internal sealed class Receipt(int messages, Refusals refusals, string what)
{
    private const int MaxListed = 100;

    private readonly HashSet<int> _rejected = [];
    private readonly List<(int Index, string? MessageId, string Reason)> _listed = [];

    public int Accepted => messages - _rejected.Count;

    public int Rejected => _rejected.Count;

    public IEnumerable<(int Index, string? MessageId, string Reason)> Errors => _listed.OrderBy(error => error.Index);

    /// <param name="index">The message's place in its batch.</param>
    /// <param name="messageId">Its id, if it was read.</param>
    /// <param name="error">The cause.</param>
    /// <param name="isCounted">Whether the queue has already counted and logged it.</param>
    public void Reject(int index, string? messageId, Exception error, bool isCounted = false)
    {
        if (!_rejected.Add(index))
        {
            return;
        }

        if (!isCounted)
        {
            refusals.Add(what, error);
        }

        if (_listed.Count < MaxListed)
        {
            // A driver's message can describe the database.
            _listed.Add((index, messageId, error is StickleInputException ? error.Message : "The database refused a value."));
        }
    }
}
