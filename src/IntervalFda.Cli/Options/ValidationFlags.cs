using System.CommandLine;
using System.Globalization;

namespace IntervalFda.Cli;

/// <summary>How evaluate holds curves out.</summary>
internal sealed class ValidationFlags(Command command)
{
    public const int UsualSteps = 10;

    private readonly Func<ParseResult, int?> splits =
        command.Whole("--splits N", "Repeated random splits; 20 of them are the default for undated curves.");

    private readonly Func<ParseResult, int?> train =
        command.Whole("--train N", "The curves, or groups, to fit in each split; 4/5 by default.");

    private readonly Func<ParseResult, int?> folds = command.Whole("--folds K", "K-fold cross-validation.");

    private readonly Func<ParseResult, string?> forward = command.Text("--forward STEPS|year|month",
        "Predicts the later half of the periods in steps, each from all before it; by default 4 for a series, " +
        "and 10 for dated curves.");

    private readonly Func<ParseResult, string?> from =
        command.Text("--from DATE", "The first day to predict forward in time, such as 2007-01-01.");

    public Func<ParseResult, string?> TestPath { get; } =
        command.Text("--test FILE", "Fits all of DATA and predicts this table.");

    /// <summary>Null for the default, and for --test, whose table is yet to be read.</summary>
    public Validation? Read(ParseResult parsed, int usualSteps)
    {
        List<Validation> given = [];
        if (splits(parsed) is not null || train(parsed) is not null)
        {
            given.Add(Validation.Random(splits(parsed) ?? Validation.UsualSplits, train(parsed)));
        }
        if (folds(parsed) is { } count)
        {
            given.Add(Validation.Folds(count));
        }
        if (forward(parsed) is not null || from(parsed) is not null)
        {
            string steps = forward(parsed) ?? Shown.Count(usualSteps);
            given.Add(Forward(steps, from(parsed) is { } date ? ToDate(date) : null));
        }
        int ways = given.Count + (TestPath(parsed) is null ? 0 : 1);
        InvalidOptionException.ThrowIf(ways > 1,
            $"Give only one of {Opt.Splits} (with {Opt.Train}), {Opt.Folds}, {Opt.Forward} (with {Opt.From}) and",
            $"{Opt.Test}.");
        return given.SingleOrDefault();
    }

    private static Validation Forward(string steps, DateOnly? start) => (steps.ToLowerInvariant(), start) switch
    {
        ("year", _) => Validation.Yearly(start),
        ("month", _) => Validation.Monthly(start),
        (_, { } day) => Validation.ForwardFrom(day, ToSteps(steps)),
        _ => Validation.Forward(ToSteps(steps)),
    };

    private static int ToSteps(string text)
    {
        InvalidOptionException.ThrowIf(!text.Any(char.IsDigit),
            $"{Opt.Forward} cannot be '{text}'. Give a number of steps, or year or month.");
        return Flags.ToWhole(text, "--forward");
    }

    private static DateOnly ToDate(string text) => DateOnly.TryParseExact(
        text, ["yyyy-M-d", "yyyy-M", "yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        ? date
        : throw new InvalidOptionException(
            $"{Opt.From} cannot be '{text}'. Give a date as 2007-03-31, 2007-03 or 2007.");
}
