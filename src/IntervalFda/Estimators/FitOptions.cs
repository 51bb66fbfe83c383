using IntervalFda.Designs;
using IntervalFda.Estimators;

namespace IntervalFda;

/// <summary>What is regressed on what.</summary>
public enum Method
{
    /// <summary>Monte Carlo: the mean of fits to curves drawn uniformly from the intervals.</summary>
    Mcm,

    /// <summary>Lower limit on lower limits and upper on upper. For scalar intervals it is known as MinMax.</summary>
    Flm,

    /// <summary>Centre on centres, applied to each limit.</summary>
    Cm,

    /// <summary>Centre on centres and half-range on half-ranges.</summary>
    Crm,

    /// <summary>Centre and half-range, each on both centres and half-ranges.</summary>
    Bcrm,

    /// <summary>CRM with no negative half-range coefficient, for scalar intervals.</summary>
    Ccrm,

    /// <summary>The method and penalty with the lowest cross-validated error on the training data.</summary>
    Auto,

    /// <summary>
    /// Centre and half-range, each a penalised sum of effects: of the same time, the season, factors, whole curves and
    /// the response's own past.
    /// </summary>
    Additive,
}

/// <summary>How the equations of FLM, CM, CRM and BCRM are solved.</summary>
public enum Estimator
{
    /// <summary>Least squares, with the generalised inverse where the design is deficient.</summary>
    LeastSquares,

    /// <summary>Principal component regression.</summary>
    Pcr,

    /// <summary>Partial least squares.</summary>
    Pls,

    /// <summary>Least squares with Huber weights on whole curves.</summary>
    Robust,
}

/// <summary>How to fit. By default the method is chosen by cross-validation.</summary>
public sealed record FitOptions
{
    private const int UsualKeep = 10_000;

    // Null until given, since the options that are given decide which methods are compared.
    private readonly Method? method;
    private readonly BasisOptions? basis;
    private readonly int? keep;

    /// <summary>
    /// The method. By default it is <see cref="Method.Auto"/> among those that take every option that is given: an
    /// option of resampling or a GPU back end means MCM, and a basis or a penalty a linear method.
    /// </summary>
    public Method Method
    {
        get => method ?? Method.Auto;
        init => method = value;
    }

    /// <summary>The estimator; least squares by default.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>The components of PCR or PLS; chosen by cross-validation by default.</summary>
    public int? Components { get; init; }

    /// <summary>A penalty on β; none by default.</summary>
    public Penalty? Penalty { get; init; }

    /// <summary>The basis of every variable that <see cref="Bases"/> does not name.</summary>
    public BasisOptions Basis
    {
        get => basis ?? new();
        init => basis = value;
    }

    /// <summary>Bases by variable name.</summary>
    public IReadOnlyDictionary<string, BasisOptions> Bases { get; init; } = new Dictionary<string, BasisOptions>();

    /// <summary>The kinds of term of the additive model; all by default. It always has an intercept.</summary>
    public IReadOnlyList<TermKind>? Terms { get; init; }

    /// <summary>The variables to model on the log scale. Predictions are on the original scale.</summary>
    public IReadOnlyList<string> Log { get; init; } = [];

    /// <summary>
    /// MCM's B: 1,000 by default. With a <see cref="Tolerance"/> it is the most allowed, by default 1,000,000.
    /// </summary>
    public int? Resamples { get; init; }

    /// <summary>
    /// Stops MCM once the Monte Carlo error of the fitted curves is below this share of the response's standard
    /// deviation.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether MCM's mean comes from resamples with far less variance, as it does by default, or is the paper's plain
    /// average. The mean that they tend to is exactly the same. Other methods are not affected.
    /// </summary>
    public bool Fast
    {
        get => GivenFast ?? true;
        init => GivenFast = value;
    }

    /// <summary>The precision of MCM's resamples; automatic by default. Other methods always use double.</summary>
    public Precision Precision
    {
        get => GivenPrecision ?? Precision.Auto;
        init => GivenPrecision = value;
    }

    /// <summary>
    /// How many of MCM's plain fits the model keeps for bands: by default B, up to 10,000. With <see cref="Fast"/>
    /// they are made beside the resamples that give the mean.
    /// </summary>
    public int Keep
    {
        get => keep ?? UsualKeep;
        init => keep = value;
    }

    /// <summary>
    /// How often to resample and permute whole observations, for confidence intervals and tests; 0 for neither.
    /// </summary>
    public int Bootstrap { get; init; }

    /// <summary>Fits every curve, even one so far from the others' size that it seems to be in another unit.</summary>
    public bool AnyScale { get; init; }

    /// <summary>
    /// Makes the saved model hold the training response and ids, for its fitted curves and residuals after loading.
    /// </summary>
    public bool KeepData { get; init; }

    /// <summary>Fixes every random number, on every back end.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Where to run; the CPU by default. The caller disposes it.</summary>
    public Backend? Backend { get; init; }

    /// <summary>
    /// A file in which a fit saves its resamples and its bootstrap, about every 30 s and when it ends or is cancelled.
    /// The same fit goes on from it, as does one with more <see cref="Resamples"/>. Any other is refused.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>
    /// The MPI ranks that share the fit's resamples and its bootstrap, each on its own <see cref="Backend"/>. Only
    /// rank 0 uses the <see cref="Checkpoint"/>. The caller disposes it.
    /// </summary>
    public MpiCluster? Cluster { get; init; }

    /// <summary>Any text of your own, to save with the model.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();

    internal bool NamesMethod => method is not null;

    /// <summary>What a method must take for all the given options to apply to it.</summary>
    internal Abilities Needs =>
        (AsksForResampling ? Abilities.Tolerance : 0) |
        (basis is not null || Bases.Count > 0 ? Abilities.Bases : 0) |
        (Penalty is not null ? Abilities.Penalty : 0) |
        (Estimator != Estimator.LeastSquares ? Abilities.Solvers : 0) |
        (Terms is not null ? Abilities.Terms : 0);

    internal int PlainBesideFast => KeptOf(MostResamples);

    internal bool? GivenFast { get; init; }

    internal Precision? GivenPrecision { get; init; }

    internal int MostResamples => Resamples ?? (Tolerance is null ? 1000 : 1_000_000);

    internal bool UsesComponents => Estimator is Estimator.Pcr or Estimator.Pls;

    internal VariableOptions Variables => new(Basis, Bases, Log);

    /// <summary>Without a bootstrap, resamples are all that a checkpoint could save or ranks could share.</summary>
    private bool AsksForResampling =>
        (Resamples, Tolerance, keep, GivenFast, GivenPrecision) is not (null, null, null, null, null) ||
        Backend?.IsDevice == true ||
        (Bootstrap == 0 && (Checkpoint is not null || Cluster is not null));

    internal int KeptOf(int resamples) => keep ?? Math.Min(UsualKeep, resamples);
}
