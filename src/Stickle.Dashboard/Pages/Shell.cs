using Stickle.Attributes;
using Stickle.Dashboard.Access;
using Stickle.Hosting;

namespace Stickle.Dashboard.Pages;

/// <summary>What the frame around every page shows.</summary>
internal sealed record Shell(IReadOnlyList<Shell.Model> Models, string Zone, bool CanChange, string? Notice)
{
    public static async Task<Shell> OfAsync(HttpContext http)
    {
        var runtime = http.Get<StickleRuntime>();
        var models = runtime.Models.All
            .OrderBy(model => model.Name != "user").ThenBy(model => model.Name, StringComparer.Ordinal)
            .Select(model => new Model(model.Name, DeclaredAttribute.LabelOf(model.Name)));
        var zone = (await http.CalendarAsync()).Name;
        return new([.. models], zone, await http.MayChangeAsync(), runtime.Options.Dashboard.Notice);
    }

    internal sealed record Model(string Name, string Label)
    {
        public string Plural => Label switch
        {
            "Person" => "People",
            [.. var stem, 'y'] when stem is [.., not ('a' or 'e' or 'o' or 'u')] => $"{stem}ies",
            [.., 's' or 'x' or 'z'] or [.., 'c' or 's', 'h'] => $"{Label}es",
            _ => $"{Label}s",
        };
    }
}
