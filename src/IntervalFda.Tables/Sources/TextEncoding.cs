using System.Buffers;
using System.Text;
using System.Text.Unicode;
using IntervalFda.Tables.Layout;
using UtfUnknown;

namespace IntervalFda.Tables.Sources;

/// <summary>Turns a file's bytes into UTF-8, from the encoding that is given or that UTF.Unknown finds.</summary>
internal static class TextEncoding
{
    /// <returns>The encoding's name, if it was guessed.</returns>
    public static string? ConvertToUtf8(InputFile file, ReadJob job)
    {
        string? given = job.Layout.Encoding, guess = null;
        if (given is null)
        {
            if (FirstForeignBlock(file, job.Log) is not { } block)
            {
                return null;
            }
            var (found, hasMark) = Detect(block);
            given = hasMark ? found : job.Training?.Layout.Encoding;
            guess = given is null ? found : null;
        }
        var encoding = Named(given ?? guess!);
        try
        {
            file.Content.Position = 0;
            using var text = Encoding.CreateTranscodingStream(file.Content, encoding, Encoding.UTF8, leaveOpen: true);
            file.ReplaceWith(text);
        }
        catch (DecoderFallbackException error)
        {
            throw new IntervalFdaException($"{file.Name} has bytes that are no text in {encoding.WebName}. Name its " +
                $"encoding ({Opt.Encoding}), or save it as UTF-8.", error);
        }
        if (guess is not null)
        {
            job.Log.Warn($"{file.Name} is not in UTF-8, and was read as {guess}. If its names or ids come out wrong, " +
                $"name its encoding ({Opt.Encoding}).");
        }
        return guess;
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidOptionException($"There is no encoding '{name}' ({Opt.Encoding}). Give a name such as " +
                "utf-8, utf-16, windows-1252, windows-1250, shift_jis or gb18030.");
        }
    }

    /// <summary>The library needs prose to tell Latin code pages apart, so among those only Windows' count.</summary>
    private static (string Name, bool HasMark) Detect(byte[] bytes)
    {
        var found = CharsetDetector.DetectFromBytes(bytes).Detected;
        bool isTold = found?.Encoding is { } encoding && (!encoding.IsSingleByte ||
            encoding.WebName.StartsWith("windows", StringComparison.Ordinal) || encoding.GetString([0xE9])[0] > 0x370);
        return isTold ? (found!.Encoding!.WebName, found.HasBOM) : ("windows-1252", false);
    }

    /// <summary>The bytes around the first that is not UTF-8; null if there is none.</summary>
    private static byte[]? FirstForeignBlock(InputFile file, ReadLog log)
    {
        const int Block = 1 << 15;
        var (bytes, text) = (new byte[2 * Block], new char[Block]);
        for (long offset = 0; file.Read(offset, bytes.AsSpan(0, Block)) is > 0 and int length;)
        {
            log.StopIfCancelled();
            if (Ascii.IsValid(bytes.AsSpan(0, length)))
            {
                offset += length;
                continue;
            }
            var status = Utf8.ToUtf16(bytes.AsSpan(0, length), text, out int valid, out _, false, length < Block);
            if (status == OperationStatus.InvalidData)
            {
                return bytes[..file.Read(offset, bytes)];
            }
            offset += valid;
        }
        return null;
    }
}
