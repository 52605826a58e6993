using System.Text;

namespace Stickle.Import;

/// <summary>The input as bytes that can be read again from the start, whatever it arrived through.</summary>
internal sealed class ImportFile : IDisposable
{
    private readonly FileStream _file;
    private readonly CancellationToken _cancellation;
    private CheckedGzip? _gzip;

    private ImportFile(FileStream file, CancellationToken cancellation) =>
        (_file, Length, _cancellation) = (file, file.Length, cancellation);

    /// <summary>Fixed at opening, so that every pass sees the same bytes of a file that is still growing.</summary>
    public long Length { get; }

    public long Position => _file.Position;

    public static async Task<ImportFile> OpenAsync(string path, CancellationToken cancellation)
    {
        var source = path == "-" ? Console.OpenStandardInput() : Open(path);
        if (source is FileStream { CanSeek: true } file)
        {
            return new ImportFile(file, cancellation);
        }

        await using (source)
        {
            return await CopyAsync(source, cancellation);
        }
    }

    /// <summary>Takes in input that can be read only once.</summary>
    public static async Task<ImportFile> CopyAsync(Stream source, CancellationToken cancellation)
    {
        var copy = ScratchFile.Create();
        try
        {
            // A read from a terminal or a quiet pipe does not notice cancellation by itself.
            await source.CopyToAsync(copy, cancellation).WaitAsync(cancellation);
            return new ImportFile(copy, cancellation);
        }
        catch
        {
            await copy.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts again at the first byte, decompressed. Streams returned earlier must not be read any more.</summary>
    public Stream ReadBytes()
    {
        Span<byte> magic = stackalloc byte[2];
        _file.Position = 0;
        var compressed = _file.ReadAtLeast(magic, 2, throwOnEndOfStream: false) == 2 && magic is [0x1F, 0x8B];
        _file.Position = 0;
        var bytes = new ForwardStream(into =>
        {
            _cancellation.ThrowIfCancellationRequested();
            return _file.Read(into[..(int)Math.Min(into.Length, Length - _file.Position)]);
        });
        _gzip?.Dispose();
        _gzip = compressed ? new CheckedGzip(bytes) : null;
        return _gzip is null ? bytes : new ForwardStream(_gzip.Read);
    }

    /// <summary>Starts again at the first character, as UTF-8 with no byte-order mark.</summary>
    public Stream ReadText(FileEncoding encoding)
    {
        var bytes = ReadBytes();
        bytes.ReadExactly(stackalloc byte[encoding.MarkLength]);
        return encoding.IsValidUtf8 ? bytes : Encoding.CreateTranscodingStream(bytes, encoding.Encoding, Encoding.UTF8);
    }

    public void Dispose()
    {
        _gzip?.Dispose();
        _file.Dispose();
    }

    private static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new StickleInputException($"'{path}' is a folder. Name one file in it.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new StickleInputException($"There is no file '{path}'. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new StickleInputException($"'{path}' cannot be read: {e.Message}");
        }
    }
}
