using System.Reflection;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.FileProviders.Embedded;
using Microsoft.Extensions.Primitives;

namespace Stickle.Hybridly;

/// <summary>Resources by their exact names, which <see cref="EmbeddedFileProvider"/> would rewrite.</summary>
internal sealed class EmbeddedAssets(Assembly assembly, string prefix) : IFileProvider
{
    public IFileInfo GetFileInfo(string subpath) => assembly.GetManifestResourceInfo(prefix + subpath) is null
        ? new NotFoundFileInfo(subpath)
        : new EmbeddedResourceFileInfo(assembly, prefix + subpath, subpath, DateTimeOffset.UnixEpoch);

    public IDirectoryContents GetDirectoryContents(string subpath) => NotFoundDirectoryContents.Singleton;

    public IChangeToken Watch(string filter) => NullChangeToken.Singleton;
}
