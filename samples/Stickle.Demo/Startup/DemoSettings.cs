using System.Net;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Configuration.Json;
using Microsoft.Extensions.FileProviders;

namespace Demo.Startup;

/// <summary>The <c>Demo</c> section of the configuration, as in <c>--Demo:Serve=false</c>.</summary>
internal sealed class DemoSettings
{
    public bool Serve { get; set; } = true;

    public bool Traffic { get; set; } = true;

    public ushort Port { get; set; } = 5180;

    /// <summary>A folder and not a file, because seeding deletes the file and must never be given another app's.</summary>
    public string DataFolder { get; set; } = ".";

    public string ConnectionString =>
        new SqliteConnectionStringBuilder { DataSource = Path.Combine(DataFolder, "stickle-demo.db") }.ConnectionString;

    public static DemoSettings Apply(WebApplicationBuilder builder)
    {
        // The repository's settings file is copied beside the program. It comes first, so every other source overrides it.
        builder.Configuration.Sources.Insert(0, new JsonConfigurationSource
        {
            FileProvider = new PhysicalFileProvider(AppContext.BaseDirectory),
            Path = "appsettings.json",
        });
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error);

        var settings = builder.Configuration.GetSection("Demo")
            .Get<DemoSettings>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new();
        settings.DataFolder = Path.GetFullPath(settings.DataFolder, builder.Environment.ContentRootPath);
        Directory.CreateDirectory(settings.DataFolder);
        if (string.IsNullOrEmpty(builder.Configuration[WebHostDefaults.ServerUrlsKey]))
        {
            builder.WebHost.UseUrls($"http://127.0.0.1:{(IsFree(settings.Port) ? settings.Port : 0)}");
        }

        return settings;
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
