using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Stickle.Requests;

namespace Stickle.Protocol;

/// <summary>Answers a call in JSON that the app's own serializer settings cannot change.</summary>
internal static class Answer
{
    public static async Task WriteAsync(HttpContext context, int success, Refusals refusals, Func<Task<Receipt>> handle)
    {
        var response = context.Response;
        object body;
        try
        {
            var receipt = await handle();
            var errors = receipt.Errors.Select(error => new { error.Index, error.MessageId, error.Reason });
            (response.StatusCode, body) = (success, new { Success = true, receipt.Accepted, receipt.Rejected, Errors = errors });
        }
        catch (RefusedCall refusal)
        {
            refusals.Add(refusal);
            (response.StatusCode, body) = (refusal.Status, new { Success = false, Error = refusal.Message });
            response.Headers.RetryAfter = refusal.RetryAfterSeconds?.ToString(CultureInfo.InvariantCulture);
        }

        await response.WriteAsJsonAsync(body, JsonSerializerOptions.Web, context.RequestAborted);
    }
}
