namespace IntervalFda.Numerics;

/// <summary>
/// The options and commands that the libraries' messages name. Each has a name that all front ends know, and one in C#:
/// a property, without its type where several types have it, or a parameter.
/// </summary>
internal static class Opt
{
    private static readonly Dictionary<(MentionKind, string), string> CSharpNames = [];

    public static readonly Mention
        AnyScale = Option("any-scale", "AnyScale"),
        Backend = Option("backend", "Backend"),
        Bands = Option("bands", "Bands"),
        Basis = Option("basis", "BasisOptions.Kind"),
        BasisSize = Option("basis-size", "BasisOptions.Size"),
        Bootstrap = Option("bootstrap", "FitOptions.Bootstrap"),
        Bounds = Option("bounds", "Bounds"),
        By = Option("by", "AggregationPlan.By"),
        Case = Option("case", "caseNumber"),
        Checkpoint = Option("checkpoint", "FitOptions.Checkpoint"),
        Compare = Option("compare", "EvaluationOptions.Compare"),
        Components = Option("components", "FitOptions.Components"),
        Crossed = Option("crossed", "TableLayout.Crossed"),
        Curves = Option("curves", "curves"),
        Cycle = Option("cycle", "BasisOptions.Cycle"),
        Data = Option("data", "source"),
        DateOrder = Option("date-order", "TableLayout.DateOrder"),
        Decimal = Option("decimal", "TableLayout.DecimalMark"),
        Device = Option("device", "device"),
        Encoding = Option("encoding", "TableLayout.Encoding"),
        Estimator = Option("estimator", "FitOptions.Estimator"),
        Every = Option("every", "AggregationPlan.Every"),
        Factor = Option("factor", "VariableForm.Factor"),
        Fast = Option("fast", "FitOptions.Fast"),
        Folds = Option("folds", "Validation.Folds"),
        Forward = Option("forward", "Validation.Forward"),
        From = Option("from", "from"),
        Group = Option("group", "Group"),
        Horizon = Option("horizon", "horizon"),
        Id = Option("id", "TableLayout.Id"),
        Keep = Option("keep", "FitOptions.Keep"),
        KeepData = Option("keep-data", "FitOptions.KeepData"),
        Lag = Option("lag", "Lag"),
        Level = Option("level", "level"),
        Log = Option("log", "FitOptions.Log"),
        Method = Option("method", "Method"),
        MinPoints = Option("min-points", "MinPoints"),
        MinReadings = Option("min-readings", "AggregationPlan.MinReadings"),
        Missing = Option("missing", "TableLayout.Missing"),
        Mpi = Option("mpi", "MpiCluster"),
        NamesFrom = Option("names-from", "TableLayout.NamesFrom"),
        Order = Option("order", "BasisOptions.Order"),
        Origin = Option("origin", "EvaluationOptions.Origin"),
        Past = Option("past", "SeriesData.Past"),
        Penalty = Option("penalty", "FitOptions.Penalty"),
        PenaltyOn = Option("penalty-on", "Penalty.Kind"),
        Period = Option("period", "Period"),
        Points = Option("points", "points"),
        Precision = Option("precision", "FitOptions.Precision"),
        Predictor = Option("predictor", "Predictors"),
        Quantiles = Option("quantiles", "AggregationPlan.Quantiles"),
        Replace = Option("replace", "TableLayout.Replace"),
        Replications = Option("replications", "replications"),
        Resamples = Option("resamples", "FitOptions.Resamples"),
        Response = Option("response", "Response"),
        Scalar = Option("scalar", "TableLayout.Scalar"),
        Sheet = Option("sheet", "TableLayout.Sheet"),
        Simultaneous = Option("simultaneous", "Simultaneous"),
        Splits = Option("splits", "Validation.Random"),
        Terms = Option("terms", "FitOptions.Terms"),
        Test = Option("test", "Validation.Test"),
        Threads = Option("threads", "threads"),
        Time = Option("time", "TableLayout.Time"),
        Tolerance = Option("tolerance", "FitOptions.Tolerance"),
        Train = Option("train", "train"),
        Transpose = Option("transpose", "TableLayout.Transpose"),
        Value = Option("value", "AggregationPlan.Values"),
        ValuesFrom = Option("values-from", "TableLayout.ValuesFrom"),
        WeekStart = Option("week-start", "WeekStart");

    public static readonly Mention
        ToAggregate = Command("aggregate", "ifda aggregate"),
        ToCheckDevices = Command("check-devices", "`ifda devices --check`"),
        ToListDevices = Command("list-devices", "`ifda devices`"),
        ToPredict = Command("predict", "IntervalModel.Predict"),
        ToSave = Command("save", "IntervalModel.Save");

    /// <summary>A model from a later release may name what this one lacks.</summary>
    public static string InCSharp(Mention mention) =>
        CSharpNames.GetValueOrDefault((mention.Kind, mention.Name), mention.Name);

    private static Mention Option(string name, string inCSharp) => Add(MentionKind.Option, name, inCSharp);

    private static Mention Command(string name, string inCSharp) => Add(MentionKind.Command, name, inCSharp);

    private static Mention Add(MentionKind kind, string name, string inCSharp)
    {
        CSharpNames.Add((kind, name), inCSharp);
        return new(kind, name);
    }
}
