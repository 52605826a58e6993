using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Stickle.Hosting;

/// <summary>
/// Reads the options from the configuration. A key that Stickle does not know is an error, as it is most likely misspelt.
/// </summary>
internal sealed class OptionsSetup(IConfiguration? configuration = null) : IConfigureOptions<StickleOptions>
{
    private const string ExportFrequency = "STICKLE_FREQUENCY_EXPORT_SEGMENTS";

    public void Configure(StickleOptions options)
    {
        configuration?.GetSection("Stickle").Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
        if ((configuration?[ExportFrequency] ?? Environment.GetEnvironmentVariable(ExportFrequency)) is { Length: > 0 } text)
        {
            options.Segments.ExportInterval =
                int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var minutes) && minutes > 0
                    ? minutes
                    : throw new InvalidOperationException(
                        $"{ExportFrequency} must be a whole number of minutes, at least 1, but is '{text}'.");
        }
    }
}
