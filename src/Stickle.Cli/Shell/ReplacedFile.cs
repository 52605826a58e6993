using System.Text;

namespace Stickle.Cli.Shell;

/// <summary>A text file that is written beside its target, and takes the target's place only when it is whole.</summary>
internal sealed class ReplacedFile : IAsyncDisposable
{
    private readonly string _target;
    private readonly string? _draft;
    private readonly FileStream _stream;

    private ReplacedFile(string target, string? draft, Encoding encoding)
    {
        (_target, _draft) = (target, draft);
        _stream = new(draft ?? target, draft is null ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
        Writer = new StreamWriter(_stream, encoding);
        if (draft is not null && !OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(_stream.SafeFileHandle, File.GetUnixFileMode(target));
        }
    }

    public TextWriter Writer { get; }

    public static ReplacedFile Create(string path, Encoding encoding)
    {
        try
        {
            // A device, such as /dev/stdout, is written to and never replaced.
            if (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
            {
                return new(path, draft: null, encoding);
            }

            var target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
            var folder = Path.GetDirectoryName(target);
            var fault = Directory.Exists(target) ? "it is a folder"
                : !Directory.Exists(folder) ? "its folder does not exist"
                : IsDatabase(target) ? "it is a database"
                : null;
            return fault is null
                ? new(target, Path.Combine(folder!, $".stickle-{Guid.NewGuid():N}.tmp"), encoding)
                : throw new StickleInputException($"Cannot write {path}: {fault}.");
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new StickleInputException($"Cannot write {path}: permission is denied.", denied);
        }
    }

    public async Task CommitAsync()
    {
        await Writer.FlushAsync();
        _stream.Flush(flushToDisk: _draft is not null);
        await Writer.DisposeAsync();
        if (_draft is not null)
        {
            File.Move(_draft, _target, overwrite: true);
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await _stream.DisposeAsync();
        }
        finally
        {
            if (_draft is not null)
            {
                File.Delete(_draft);
            }
        }
    }

    private static bool IsDatabase(string path)
    {
        var signature = "SQLite format 3\0"u8;
        if (new FileInfo(path) is not { Exists: true } file || file.Length < signature.Length)
        {
            return false;
        }

        Span<byte> start = stackalloc byte[signature.Length];
        using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        stream.ReadExactly(start);
        return start.SequenceEqual(signature);
    }
}
