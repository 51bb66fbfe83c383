namespace IntervalFda.Cli.Tests;

/// <summary>A destination is judged by what it is. A fit of 2e9 resamples would take hours.</summary>
public class DestinationTests
{
    private static string Small => Ifda.Succeed("simulate", "--curves", "2", "--points", "2").Out;

    [Fact]
    public void ANamedPipeIsWrittenAndStaysAPipe()
    {
        using var shell = new Shell();
        Assert.Equal(Small, shell.Succeed("mkfifo p; timeout 30 cat p & $small -o p; wait; test -p p"));
    }

    [Theory]
    [InlineData("echo before > log; $small -o /dev/stdout >> log; echo after >> log")]
    [InlineData("{ echo before; $small -o /dev/stdout; echo after; } > log")]
    [InlineData("ln -s /dev/fd/3 link; { echo before >&3; $small -o link; echo after >&3; } 3> log")]
    [InlineData("exec 3>> log; echo before >&3; $small -o /proc/$$/fd/3 3>&-; echo after >&3")]
    public void WhatIsOpenIsWrittenOnFromWhereItStands(string script)
    {
        using var shell = new Shell();
        shell.Succeed(script);
        Assert.Equal($"before\n{Small}after\n", shell.Read("log"));
    }

    [Fact]
    public void AModelOnStandardOutputIsAloneThere()
    {
        using var shell = new Shell();
        var run = shell.Run("$fit -o plain > /dev/null && $fit -o /dev/stdout > redirected");
        Assert.Equal(0, run.Status);
        Assert.Contains("Training error", run.Error);
        Assert.Equal(File.ReadAllBytes(shell.Files["plain"]), File.ReadAllBytes(shell.Files["redirected"]));
        Assert.Contains("Training error", shell.Succeed("$fit -o /dev/stdout | $ifda show /dev/stdin"));
    }

    [Fact]
    public void TextsFollowEachOtherOnStandardOutputAndAnythingMayGoToNull()
    {
        using var shell = new Shell();
        shell.Succeed("$fit --report /dev/stdout > both 2>&1");
        Assert.Matches(@"(?s)^Method.*Training error.*\n<!DOCTYPE html>.*</html>\n$", shell.Read("both"));
        Assert.Equal(new(0, "", ""), shell.Run("$fit -o /dev/null --report /dev/null > /dev/null"));
    }

    [Theory]
    [InlineData("$ifda predict nyc.ifda - -o kept < kept", "would overwrite an input")]
    [InlineData("$ifda predict nyc.ifda /dev/stdin --report kept < kept", "would overwrite an input")]
    [InlineData("$ifda predict nyc.ifda kept >> kept", "would overwrite an input")]
    [InlineData("ln kept other; $ifda predict nyc.ifda other -o kept", "would overwrite an input")]
    [InlineData("$ifda aggregate - --time hour --value x --by hour -o kept < kept", "would overwrite an input")]
    [InlineData("$ifda predict nyc.ifda nyc/test.csv --report kept >> kept", "are the same file")]
    [InlineData("$fit -o kept >> kept", "are the same file")]
    [InlineData("$fit -o /dev/stdout --report - >> kept", "are the same file")]
    [InlineData("ln -s . here; $fit -o new --report here/new", "are the same file")]
    [InlineData("mkdir -p a/b; ln -s a/b b; ln -s ../new a/b/up; $fit -o a/new --report b/up", "are the same file")]
    [InlineData("mkfifo p; $fit -o p --report p", "are the same file")]
    public void NoOutputIsAnInputOrAnotherOutputUnderAnyName(string script, string message)
    {
        using var shell = new Shell();
        Nyc.Model(shell.Files, "--method cm");
        File.Copy(Nyc.Test, shell.Files["kept"]);
        var run = shell.Run(script);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
        Assert.Equal(File.ReadAllText(Nyc.Test), shell.Read("kept"));
    }

    [Theory]
    [InlineData("ln -s no/such link; path=link", "it links to no/such, whose folder does not exist")]
    [InlineData("ln -s loop loop; path=loop", "its links form a loop")]
    [InlineData("path=$(printf %0300d 0)", "too long")]
    [InlineData("path=/proc/model", "Cannot write /proc/model")]
    [InlineData("path=/dev/stdot", "there is no such device")]
    [InlineData("path=nyc", "it is a folder")]
    [InlineData("path=new/", "its folder does not exist")]
    [InlineData("path=/dev/fd/6; exec 6>&-", "it is not open for writing")]
    [InlineData("path=/dev/fd/6; exec 6< nyc/test.csv", "it is not open for writing")]
    public void APathThatCannotBeWrittenIsRefusedBeforeTheFit(string preparation, string message)
    {
        using var shell = new Shell();
        var run = shell.Run($"{preparation}; $fit -B 2e9 -o $path");
        Assert.Equal(1, run.Status);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void ALongNameIsRefusedBeforeTheFitOnAnySystem()
    {
        using var scratch = new Scratch();
        var run = Ifda.Run(Nyc.Command("fit", "-B 2e9 --backend cpu --report", scratch[new string('x', 300)]));
        Assert.Equal(1, run.Status);
        Assert.Contains("too long", run.Error);
    }

    [Fact]
    public void AReadOnlyFolderIsRefusedBeforeTheFit()
    {
        using var shell = new Shell();
        // Root may write anywhere, unless it gives up its capabilities.
        string asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-all --inh-caps=-all" : "";
        Assert.SkipUnless(shell.Run($"{asUser} true").Status == 0, "Root cannot give up its capabilities here.");
        var run = shell.Run($"mkdir -m 555 locked; {asUser} $fit -B 2e9 -o locked/model");
        Assert.Equal(1, run.Status);
        Assert.Contains("Cannot write locked/model: permission was denied", run.Error);
    }

    [Theory]
    [InlineData("-e inject=fsync:error=EIO:when=1", 1, "Cannot write out: Input/output error", false)]
    [InlineData("-e inject=fsync:error=EIO -P \"$PWD\"", 1, "its folder did not reach the disk", true)]
    [InlineData("-e inject=fsync:error=EINVAL", 0, "", true)]
    public void AFailedSyncIsReported(string fault, int status, string message, bool isReplaced)
    {
        using var shell = new Shell();
        shell.SkipWithoutStrace();
        shell.Files.Write("out", "old\n");
        var run = shell.Run($"strace -o /dev/null -e trace=fsync {fault} $small -o out");
        Assert.Equal(status, run.Status);
        Assert.Contains(message, run.Error);
        Assert.Equal(isReplaced ? Small : "old\n", shell.Read("out"));
        Assert.Empty(Directory.GetFiles(shell.Files.Folder, ".*"));
    }

    [Fact]
    public void WorkThatNobodyWillReadIsStopped()
    {
        using var shell = new Shell();
        Assert.Equal(new(141, "", ""), shell.Run("set -o pipefail; $fit -B 2e9 | true"));
    }

    [Fact]
    public void WritingEndsQuietlyWithItsReader()
    {
        using var shell = new Shell();
        Nyc.Model(shell.Files, "--method cm");
        shell.SkipWithoutStrace();
        var run = shell.Run("""
            set -o pipefail
            strace -o writes -e trace=write $ifda coefficients nyc.ifda --points 300 | head -c 8
            """);
        Assert.Equal(new(0, "equation", ""), run);
        Assert.InRange(shell.Read("writes").Split('\n').Count(line => line.Contains("EPIPE")), 1, 2);
    }

    [Fact]
    public void AProgramCanAskForProgressInAPipe()
    {
        using var shell = new Shell();
        string first = shell.Succeed("IFDA_PROGRESS=lines $fit -B 1e8 --threads 1 2>&1 | head -1");
        Assert.Matches(@"^ifda: progress: Fitting \d+%\n$", first);
    }

    [Fact]
    public void FilesAreStillWrittenAfterTheReaderHasLeft()
    {
        using var shell = new Shell();
        shell.Succeed("set -o pipefail; $fit -o model --report page | true");
        Ifda.Succeed("show", shell.Files["model"]);
        Assert.EndsWith("</html>\n", shell.Read("page"));
    }

    [Fact]
    public void ANamedPipeWhoseReaderLeavesIsAnError()
    {
        using var shell = new Shell();
        var run = shell.Run("mkfifo p; timeout 30 head -c 1 p & $ifda simulate -o p");
        Assert.Equal(1, run.Status);
        Assert.Contains("Cannot write p: its reader has left", run.Error);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("HUP", 129)]
    [InlineData("KILL", 137)]
    public void ASignalDuringTheWritingLeavesTheOldFileAndUnlessItKillsNoOther(string signal, int status)
    {
        using var shell = new Shell();
        Nyc.Model(shell.Files, "--method cm");
        var run = shell.Run($"""
            mkdir out; echo old > out/table
            env --default-signal $ifda coefficients nyc.ifda --points 2000 -o out/table &
            until [ -s "$(find /proc/$!/fd -lname "$PWD/out/*" 2> /dev/null)" ]; do sleep 0.02; done
            kill -{signal} $!; wait $!
            """);
        Assert.Equal(status, run.Status);
        Assert.Equal(signal == "INT", run.Error.Contains("ifda: interrupted."));
        Assert.Equal(signal == "KILL" ? 2 : 1, Directory.GetFiles(shell.Files["out"]).Length);
        Assert.Equal("old\n", shell.Read("out/table"));
    }
}
