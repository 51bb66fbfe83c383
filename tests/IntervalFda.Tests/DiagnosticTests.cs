using System.Text.RegularExpressions;

namespace IntervalFda.Tests;

public partial class DiagnosticTests
{
    [Fact]
    public void AnErrorHasItsCodeAndNamesTheProperty()
    {
        var error = Assert.Throws<InvalidOptionException>(() => Basis.Create([1, 2, 3], new() { Size = 0 }));
        Assert.Equal("The basis size is 0. Give 1 to 500 (BasisOptions.Size).", error.Message);
        Assert.Equal(DiagnosticCode.BadOption, error.Diagnostic.Code);
        Assert.Equal("BasisOptions.Size", Assert.Single(error.Diagnostic.Options));
    }

    [Fact]
    public void AMessageWithinAnotherKeepsItsFields()
    {
        var inner = new IntervalFdaException(
            $"{DiagnosticCode.GapCode.Tag()}{Mention.Row(7)}, {Mention.Column("a, b")}: give {Opt.Lag:x=2}.");
        var outer = Diagnostic.OfWarning($"Left out. {inner.Tagged()}");
        Assert.Equal("Left out. row 7, column 'a, b': give Lag = 2 for 'x'.", outer.Text);
        Assert.Equal(DiagnosticCode.GapCode, outer.Code);
        Assert.Equal(7, outer.Row);
        Assert.Equal("a, b", outer.Column);
    }

    [Theory]
    [InlineData("")]
    [InlineData("An old model's warning (--keep), of row 5.")]
    [InlineData("a\uFDD0b\uFDD1c\uFDD2d\uFDD2\uFDD0")]
    public void WhatIsNoTagStaysAsItIs(string text)
    {
        var message = Diagnostic.OfWarning(text);
        Assert.Equal(text, message.Text);
        Assert.Empty(message.Options);
        Assert.Null(message.Row);
    }

    [Fact]
    public void TheLibrariesSpellNoFlag()
    {
        // Opt names the tool's check of devices, which C# lacks, and MpiWire an option of srun.
        string[] exempt = ["Opt.cs", "MpiWire.cs"], projects = ["IntervalFda", "IntervalFda.Tables", "IntervalFda.Gpu"];
        var faults =
            from project in projects
            let folder = Path.Combine(DataFiles.Root, "src", project)
            from path in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            where !exempt.Contains(Path.GetFileName(path))
            from line in File.ReadLines(path)
            where FlagInString().IsMatch(line)
            select $"{path}: {line}";
        Assert.Empty(faults);
    }

    [GeneratedRegex("\"(.*[ (`])?--[a-z]")]
    private static partial Regex FlagInString();
}
