using Microsoft.AspNetCore.Http;

namespace Stickle.Refine;

/// <summary>A blueprint, an id or a request was refused. It carries a 4xx status for whatever handles it.</summary>
public sealed class RefineException : BadHttpRequestException
{
    internal RefineException(IReadOnlyList<RefineError> errors, int status = StatusCodes.Status422UnprocessableEntity)
        : base(string.Join(' ', errors.Select(error => error.Message)), status) => Errors = errors;

    internal RefineException(string? field, string message, int status = StatusCodes.Status422UnprocessableEntity)
        : this([new(null, null, field, message)], status)
    {
    }

    /// <summary>Each fault.</summary>
    public IReadOnlyList<RefineError> Errors { get; }
}
