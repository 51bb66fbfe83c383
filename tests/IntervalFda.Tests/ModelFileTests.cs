using System.Buffers.Binary;
using System.Diagnostics;
using static IntervalFda.Testing.Reloaded;

namespace IntervalFda.Tests;

public class ModelFileTests
{
    private static readonly Sample Small = Samples.Random(1, 8, 5, size: 3);

    private static readonly Dictionary<string, FitOptions> Kinds = new()
    {
        ["mcm"] = new()
        {
            Resamples = 20,
            Keep = 4,
            KeepData = true,
            Bootstrap = 19,
            Metadata = new Dictionary<string, string> { ["ß"] = "°F" },
        },
        ["auto"] = new() { Method = Method.Auto, Log = ["y"], Resamples = 20 },
        ["pls"] = new() { Method = Method.Bcrm, Estimator = Estimator.Pls, Basis = new() { Kind = BasisKind.Fourier } },
        ["smooth"] = new()
        {
            Method = Method.Flm,
            Penalty = new(0.1, PenaltyKind.Roughness),
            Basis = new() { Kind = BasisKind.Gaussian },
        },
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void ALoadedModelTellsTheSameAndSavesTheSameBytes(string kind)
    {
        IntervalModel model = Fit(kind), loaded = Load(Bytes(model));
        Assert.Equal(Everything(model), Everything(loaded));
        Assert.Equal(model.Metadata, loaded.Metadata);
        Assert.Equal(Bytes(model), Bytes(loaded));
        Assert.Equal(Bytes(model), Bytes(IntervalModel.Load(new Pipe(Bytes(model)))));
    }

    [Fact]
    public void TheChecksumIsCrc32C() => Assert.Equal(0xE3069283, Crc32C.Append(0, "123456789"u8));

    [Fact]
    public void EveryTruncationAndEveryAlteredByteIsRefusedByName()
    {
        byte[] bytes = Bytes(Fit("smooth"));
        for (int at = 4; at < bytes.Length; at++)
        {
            Assert.Contains("truncated", Assert.Throws<IntervalFdaException>(() => Load(bytes[..at])).Message);
            byte[] altered = [.. bytes];
            altered[at] ^= 0x10;
            Assert.Contains(at is >= 8 and < 12 ? "newer" : "altered",
                Assert.Throws<IntervalFdaException>(() => Load(altered)).Message);
        }
    }

    [Fact]
    public void EveryTruncationAndEveryAlteredByteIsRefusedOnAPipeToo()
    {
        byte[] bytes = Bytes(Fit("smooth"));
        static string Refusal(byte[] piped) =>
            Assert.Throws<IntervalFdaException>(() => IntervalModel.Load(new Pipe(piped))).Message;
        for (int at = 4; at < bytes.Length; at++)
        {
            Assert.Contains("truncated", Refusal(bytes[..at]));
            byte[] altered = [.. bytes];
            altered[at] ^= 0x10;
            Assert.Contains(at is >= 8 and < 12 ? "newer" : "damaged", Refusal(altered));
        }
        Assert.Contains("something follows its end", Refusal([.. bytes, 0]));
    }

    [Theory]
    [InlineData("\0")]
    [InlineData("y\n")]
    [InlineData("2024-01-01,3.5,7.25\n")]
    public void AnEndlessDamagedModelOnAPipeIsRefusedNearItsDamage(string filler)
    {
        byte[] bytes = Bytes(Fit("mcm"));
        foreach (int whole in new[] { 12, 16, bytes.Length / 2, bytes.Length - 12, bytes.Length })
        {
            using var pipe = new Pipe(bytes[..whole], filler);
            Assert.Contains("is damaged", Assert.Throws<IntervalFdaException>(() => IntervalModel.Load(pipe)).Message);
        }
    }

    [Fact]
    public async Task AModelIsSavedIntoANamedPipeAndLoadedFromIt()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs Linux's mkfifo.");
        using var scratch = new Scratch();
        var cancellation = TestContext.Current.CancellationToken;
        using var mkfifo = Process.Start("mkfifo", [scratch["pipe"]]);
        await mkfifo.WaitForExitAsync(cancellation);
        var model = Fit("mcm");
        var saving = Task.Run(() => model.Save(scratch["pipe"], cancellation), cancellation);
        var loading = Task.Run(() => IntervalModel.Load(scratch["pipe"]), cancellation);
        await Task.WhenAll(saving, loading).WaitAsync(TimeSpan.FromMinutes(1), cancellation);
        Assert.Equal(Bytes(model), Bytes(await loading));
        Assert.Equal(0, new FileInfo(scratch["pipe"]).Length);
    }

    [Fact]
    public void SavingThroughLinksReplacesTheFileThatTheSystemWouldOpenAndKeepsItPrivate()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Links need a privilege on Windows.");
            return;
        }
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["deep/inner"]);
        Directory.CreateSymbolicLink(scratch["short"], "deep/inner");
        File.CreateSymbolicLink(scratch["deep/inner/link"], "../model.ifda");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(scratch.Write("deep/model.ifda", "old"), Private);
        var model = Fit("smooth");
        model.Save(scratch["short/link"], TestContext.Current.CancellationToken);
        Assert.Equal(Bytes(model), File.ReadAllBytes(scratch["deep/model.ifda"]));
        Assert.Equal(Private, File.GetUnixFileMode(scratch["deep/model.ifda"]));
    }

    [Fact]
    public void ANewerOrForeignOrMissingFileIsRefusedByName()
    {
        using var scratch = new Scratch();
        byte[] bytes = Bytes(Fit("smooth"));
        bytes[8] = 4;
        File.WriteAllBytes(scratch["new.ifda"], bytes);
        string Refusal(string path) => Assert.Throws<IntervalFdaException>(() => IntervalModel.Load(path)).Message;
        Assert.Contains("new.ifda has format version 4, which is newer", Refusal(scratch["new.ifda"]));
        Assert.Contains("train.csv is not an IntervalFda model", Refusal(DataFiles.Nyc("train.csv")));
        Assert.Contains("none.ifda: there is no such file", Refusal(scratch["none.ifda"]));
    }

    [Theory]
    [MemberData(nameof(KindNames))]
    public void AnyBytesUnderAValidChecksumGiveAModelOrOurOwnError(string kind)
    {
        byte[] original = Bytes(Fit(kind));
        byte[][] patches = [[0], [1], [2], [255], [255, 255, 255, 127], BitConverter.GetBytes(double.NaN),
            BitConverter.GetBytes(1e300), new byte[8]];
        var random = new Random(1);
        int loaded = 0, refused = 0;
        for (int run = 0; run < 1500; run++)
        {
            byte[] bytes = [.. original];
            patches[random.Next(patches.Length)].CopyTo(
                bytes, random.Next(12, run % 2 == 0 ? 1200 : bytes.Length - 20));
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), Crc32C.Append(0, bytes.AsSpan(..^4)));
            try
            {
                Everything(Load(bytes));
                loaded++;
            }
            catch (IntervalFdaException)
            {
                refused++;
            }
        }
        Assert.True(loaded > 100 && refused > 100, $"{loaded} loaded and {refused} refused");
    }

    [Fact]
    public void AFailedOrInterruptedSaveLeavesTheOldFileWholeAndNoLitter()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("model.ifda", "old");
        var error = Assert.Throws<IntervalFdaException>(() => Destination.Checked(path).Write(stream =>
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("No space left on device");
        }, TestContext.Current.CancellationToken));
        Assert.Contains("model.ifda: No space left", error.Message);
        Assert.ThrowsAny<OperationCanceledException>(() => Fit("smooth").Save(path, new(canceled: true)));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(scratch.Folder));
    }

    private static IntervalModel Fit(string kind) =>
        Small.Fit(_ => Kinds[kind] with { Basis = Kinds[kind].Basis with { Size = 3 } });

    private static IntervalModel Load(byte[] bytes) => IntervalModel.Load(new MemoryStream(bytes));

    private static double[] Everything(IntervalModel model)
    {
        var beta = model.Slopes[^1].Evaluate();
        double[,]?[] arrays =
        [
            Small.PredictWith(model, 0.8).UpperBand!.Lower,
            Small.PredictWith(model, 0.8, new() { Simultaneous = true }).LowerBand!.Upper,
            model.State.KeepsData ? model.LowerResiduals : null,
            model.Equations[^1].ResidualCovariance, model.Intercepts[^1].Evaluate().Estimate,
            beta.Estimate, beta.MonteCarlo?.Deviation, beta.MonteCarlo?.Low, beta.Bootstrap?.High,
        ];
        return
        [
            model.Rank, model.TrainingScore.Mse, model.MonteCarlo?.RelativeError ?? 0,
            .. model.Bootstrap?.PValues ?? [],
            .. model.Selection?.Candidates.Select(candidate => candidate.Mse) ?? [],
            .. arrays.SelectMany(array => array?.Cast<double>() ?? []),
        ];
    }

    /// <summary>A stream that cannot seek. After its bytes comes any filler, again and again.</summary>
    private sealed class Pipe(byte[] bytes, string filler = "") : MemoryStream(bytes)
    {
        private int filled;

        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            for (; read < count && filler != ""; read++)
            {
                buffer[offset + read] = (byte)filler[filled++ % filler.Length];
            }
            Assert.True(filled < 1 << 20, "The reading went on long after the damage.");
            return read;
        }
    }
}
