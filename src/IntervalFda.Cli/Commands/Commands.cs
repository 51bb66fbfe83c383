using System.CommandLine;

namespace IntervalFda.Cli;

internal static class Commands
{
    /// <summary>A command whose help ends with examples. The root's list of commands shows the summary alone.</summary>
    public static Command Create(string name, string summary, params string[] examples) =>
        new CommandWithExamples(name, summary, examples);
}

internal sealed class CommandWithExamples(string name, string summary, string[] examples) : Command(name, summary)
{
    public string[] Examples => examples;
}
