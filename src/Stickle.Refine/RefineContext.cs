using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Localization;
using Stickle.Hosting;
using Stickle.Refine.Setup;

namespace Stickle.Refine;

/// <summary>Who is filtering, and the services of their request or job.</summary>
public sealed class RefineContext
{
    internal RefineContext(IServiceProvider services)
    {
        (Services, Runtime) = (services, services.GetRequiredService<StickleRuntime>());
        Settings = services.GetRequiredService<RefineSettings>();
    }

    /// <summary>The services of the current scope.</summary>
    public IServiceProvider Services { get; }

    /// <summary>The request, if there is one.</summary>
    public HttpContext? HttpContext =>
        RefusesViewer ? throw new RefineException("filter", Localize("Its initial query reads the viewer."))
        : HasNoViewer ? null
        : Services.GetService<IHttpContextAccessor>()?.HttpContext;

    /// <summary>The viewer, who outside a request has no identity.</summary>
    public ClaimsPrincipal User => HttpContext?.User ?? new();

    /// <summary>Set while a segment is built, even if that is within a request.</summary>
    internal bool HasNoViewer { get; set; }

    /// <summary>Set where an answer of "no one" would quietly choose the wrong rows.</summary>
    internal bool RefusesViewer { get; set; }

    internal StickleRuntime Runtime { get; }

    internal RefineSettings Settings { get; }

    internal StickleRefineOptions Options => Runtime.Options.Refine;

    private IStringLocalizer? Localizer => field ??= Settings.Localizer?.Invoke(Services);

    /// <summary>The app's translation of a text, or else the text, with the arguments put in.</summary>
    public string Localize(string text, params object?[] arguments)
    {
        ArgumentNullException.ThrowIfNull(arguments);
        var format = Localizer?[text] is { ResourceNotFound: false } found ? found.Value : text;
        return arguments.Length == 0 ? format : string.Format(CultureInfo.CurrentCulture, format, arguments);
    }
}
