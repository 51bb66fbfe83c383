using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using IntervalFda.Compute.Runs;
using IntervalFda.Files;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Model;

/// <summary>Sums up a fit's data and options, so that it is never mixed with another's.</summary>
internal static class Fingerprints
{
    /// <summary>Every other option counts, so a new one cannot be forgotten.</summary>
    private static readonly string[] Exempt =
    [
        nameof(FitOptions.Resamples), nameof(FitOptions.Backend), nameof(FitOptions.Metadata),
        nameof(FitOptions.Checkpoint), nameof(FitOptions.Cluster), nameof(FitOptions.KeepData),
    ];

    private static readonly JsonSerializerOptions Spelling = new()
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static Fingerprint Of(IntervalData data, FitOptions options)
    {
        IntervalCurves[] variables = [data.Response, .. data.Predictors];
        var traits = new Dictionary<string, string>
        {
            ["the release"] = typeof(Fingerprints).Assembly.GetName().Version!.ToString(3),
            ["the list of variables"] = string.Join(", ", variables.Select(variable => $"'{variable.Name}'")),
        };
        foreach (var (index, variable) in variables.Index())
        {
            traits[Invariant($"the checksum of the data of '{variable.Name}' (variable {index + 1})")] =
                Invariant($"{Checksum(variable):x8}");
        }
        options = options with
        {
            Bases = new SortedDictionary<string, BasisOptions>(options.Bases.ToDictionary(), StringComparer.Ordinal),
        };
        foreach (var option in typeof(FitOptions).GetProperties().Where(option => !Exempt.Contains(option.Name)))
        {
            traits[$"the option {option.Name}"] = JsonSerializer.Serialize(option.GetValue(options), Spelling);
        }
        return new(traits, options.MostResamples);
    }

    private static uint Checksum(IntervalCurves x)
    {
        object?[] labels = [x.Count, x.IsScalar, x.Times, x.Periods, x.Groups, x.Series, x.Dates, x.Lag, x.Levels];
        uint checksum = Crc32C.Append(0, JsonSerializer.SerializeToUtf8Bytes(labels));
        for (int i = 0; i < x.Count; i++)
        {
            checksum = Crc32C.Append(checksum, MemoryMarshal.AsBytes(x.Lower.Row(i)));
            checksum = Crc32C.Append(checksum, MemoryMarshal.AsBytes(x.Upper.Row(i)));
        }
        return checksum;
    }
}
