using IntervalFda.Tables;

namespace IntervalFda.Cli;

internal static class Report
{
    public static void OfFit(TextWriter writer, IntervalModel model, TableData data) => throw new NotSupportedException();

    public static void OfPrediction(TextWriter writer, IntervalModel model, TableData data, Prediction prediction) => throw new NotSupportedException();

    public static void OfEvaluation(TextWriter writer, Evaluation evaluation, TableData data) => throw new NotSupportedException();

    public static void OfStudy(TextWriter writer, IReadOnlyList<Evaluation> cases) => throw new NotSupportedException();
}
