using System.Net;

namespace Stickle.Hybridly;

/// <summary>The parts of a first load's HTML. None has an inline script or style.</summary>
public sealed class RootDocument
{
    private readonly string _title;

    internal RootDocument(HttpContext http, HybridlyOptions options, string payload)
    {
        (HttpContext, _title) = (http, options.Title);
        Head = ViteAssets.Tags(http, options);
        Body = $"""<div id="root" data-root="{Encode(Mount.RootOf(http))}" data-payload="{Encode(payload)}"></div>""";
    }

    /// <summary>The request.</summary>
    public HttpContext HttpContext { get; }

    /// <summary>HTML that loads the scripts and style sheets.</summary>
    public string Head { get; }

    /// <summary>HTML for the element that holds the payload, and on which Vue mounts.</summary>
    public string Body { get; }

    /// <summary>A plain document of these parts.</summary>
    public override string ToString() => $"""
        <!DOCTYPE html>
        <html>
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Encode(_title)}</title>
        {Head}
        </head>
        <body>{Body}</body>
        </html>
        """;

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
