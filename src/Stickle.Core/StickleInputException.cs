namespace Stickle;

/// <summary>Stickle refused a value, a filter or a file. The message names the cause.</summary>
public sealed class StickleInputException : ArgumentException
{
    internal StickleInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
