using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace IntervalFda.Cli;

internal static class Commands
{
    /// <summary>A command whose help ends with examples. The root's list of commands shows the summary alone.</summary>
    public static Command Create(string name, string summary, params string[] examples) =>
        new CommandWithExamples(name, summary, examples);

    public static RootCommand Root(string summary, string[] examples, params Command[] commands)
    {
        var root = new RootCommand(summary);
        foreach (var command in commands)
        {
            command.Options.Add(new JsonOptions());
            root.Subcommands.Add(command);
        }
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
        return root;
    }

    private sealed class CommandWithExamples(string name, string summary, string[] examples) : Command(name, summary)
    {
        public string[] Examples => examples;
    }

    public sealed class HelpWithExamples(HelpAction help, string[] rootExamples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int status = help.Invoke(parseResult);
            var writer = parseResult.InvocationConfiguration.Output;
            writer.WriteLine("Examples:");
            var examples = (parseResult.CommandResult.Command as CommandWithExamples)?.Examples ?? rootExamples;
            foreach (string example in examples)
            {
                writer.WriteLine($"  {example}");
            }
            return status;
        }
    }
}
