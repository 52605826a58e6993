using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Time;

namespace Stickle.Attributes;

/// <summary>Turns what the app's rows hold into facts.</summary>
internal sealed partial class RowValues(StickleRuntime runtime, ILogger<RowValues> logger)
{
    private readonly ConcurrentDictionary<long, bool> _warned = [];

    /// <summary>
    /// A value that cannot be stored must not fail the app's save, nor leave the one before it in force, so it counts as none.
    /// </summary>
    public AttributeFact FactOf(DeclaredAttribute attribute, object subject, object? value, Instant at)
    {
        var stored = AttributeValue.Null;
        try
        {
            stored = attribute.ValueOf(value);
        }
        catch (StickleInputException refusal)
        {
            runtime.Telemetry.Rejected(refusal);
            if (_warned.TryAdd(attribute.Metric.Id, true))
            {
                LogRefused(attribute.Name, attribute.Model.Name, refusal.Message);
            }
        }

        return new(attribute.Model, subject, attribute.Metric, FactRules.Time(at), stored)
        {
            Sequence = FactRules.NextSequence(),
            FromRow = true,
        };
    }

    [LoggerMessage(
        LogLevel.Warning,
        "A value of the attribute {Attribute} of {Model} cannot be stored, and counts as missing. {Reason} This is logged once.")]
    private partial void LogRefused(string attribute, string model, string reason);
}
