using System.Globalization;
using System.Text;

namespace IntervalFda.Tables.Layout;

/// <summary>A table's column names, and the ways in which people spell them.</summary>
/// <param name="file">What messages call the table.</param>
/// <param name="names">The name of each column.</param>
/// <param name="aliases">Other names of each column, which count where no column has the name itself.</param>
internal sealed class Header(string file, string[] names, string[][]? aliases = null)
{
    private static readonly string[][] Affixes =
    [
        ["min", "max"], ["minimum", "maximum"], ["lower", "upper"], ["low", "high"], ["lo", "hi"], ["mn", "mx"],
        ["lwr", "upr"], ["lb", "ub"], ["inf", "sup"], ["low", "up"], ["lowest", "highest"],
        ["lowerbound", "upperbound"], ["lowerlimit", "upperlimit"], ["minima", "maxima"], ["minimo", "maximo"],
    ];

    private readonly string[] keys = Array.ConvertAll(names, Key);
    private readonly string[] keysWithoutUnit = Array.ConvertAll(names, name => Key(WithoutUnit(name)));

    public string[] Names => names;

    /// <summary>Whether a number stands for the column at that place, as it may where no name is a number.</summary>
    public bool TakesNumbers { get; init; }

    /// <summary>Whether the table has no header, so that its names are 1, 2, 3.</summary>
    public bool IsMadeUp { get; private init; }

    public static Header OfNumbers(string file, int width) =>
        new(file, [.. Enumerable.Range(1, width).Select(number => Phrases.Number(number))]) { IsMadeUp = true };

    /// <summary>The column, from 0, that a name such as "3" would count to; −1 for any other name.</summary>
    public static int Position(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number - 1 : -1;

    public static string WithoutUnit(string name) =>
        name is [.., ')' or ']'] && name.AsSpan().IndexOfAny('(', '[') is > 0 and int bracket ? name[..bracket] : name;

    /// <summary>What a name has in brackets at its end; empty if nothing.</summary>
    public static string UnitOf(string name) =>
        name[WithoutUnit(name).Length..] is [_, .. var unit, _] ? unit.Trim() : "";

    /// <summary>What output calls a column: as it was asked for, unless that was by number.</summary>
    public string Title(string asked, string fallback)
    {
        if (IsMadeUp)
        {
            return fallback;
        }
        return !IsByNumber(asked) ? asked : names[Position(asked)] is not "" and var name ? name : fallback;
    }

    /// <summary>A name as the header spells it, perhaps in another case or with a unit.</summary>
    public string Spelling(string name) =>
        Named(name) is [int c] && (keys[c] == Key(name) || keysWithoutUnit[c] == Key(name)) ? names[c] : name;

    /// <summary>The variables that pairs of columns make. That of a bare Low and High has no name.</summary>
    public IEnumerable<(string Name, int Lower, int Upper)> Pairs()
    {
        var found =
            from column in Enumerable.Range(0, names.Length)
            from name in aliases?[column].Prepend(names[column]) ?? [names[column]]
            from pair in Affixes
            from stem in Stems(WithoutUnit(name).Trim(), pair[0])
            where Limit(stem, pair[1]) is [_]
            orderby column, stem.Length
            select (stem, column, Limit(stem, pair[1])[0]);
        return found.DistinctBy(pair => pair.column);
    }

    public bool Has(string name) => Named(name).Count > 0;

    public bool Has(TableVariable variable) =>
        (variable.Lower is not null && Has(variable.Lower) && Has(variable.Upper ?? variable.Lower)) ||
        PairAffixes(variable.Name) is not null || (variable.Lower is null && Has(variable.Name));

    /// <summary>Whether even one of a variable's columns is there.</summary>
    public bool HasPartOf(TableVariable variable) =>
        Has(variable.Lower ?? variable.Name) || Has(variable.Upper ?? variable.Name) ||
        Affixes.Any(pair => pair.Any(x => Limit(variable.Name, x) is not []));

    /// <summary>Whether columns such as name_min and name_max are there.</summary>
    public bool HasPair(string name) => PairAffixes(name) is not null;

    public bool IsDayOfYear(int column) => keys[column] is "doy" or "yday" or "dayofyear" or "jday" or "julianday";

    public int Column(string name, Mention option) => Single(Named(name), name, option);

    public int[] Columns(IReadOnlyList<string> wanted, Mention option) =>
        Array.ConvertAll([.. wanted], name => Column(name, option));

    /// <summary>The columns of the two limits; the same one twice for plain numbers.</summary>
    /// <param name="variable">What to find.</param>
    /// <param name="option">The option that named it.</param>
    /// <param name="wasFitted">Whether a model knows the variable, so that a pair must still be one.</param>
    public int[] Columns(TableVariable variable, Mention option, bool wasFitted)
    {
        string name = variable.Name;
        string[]? affixes = PairAffixes(name);
        bool pairIsGone = variable is { Lower: { } low, Upper: { } high } && !Has(low) && !Has(high);
        bool isRenamed = wasFitted && pairIsGone && affixes is not null && !variable.IsAroundCentre;
        if (variable.Lower is { } lower && !isRenamed)
        {
            return [Column(lower, option), Column(variable.Upper ?? lower, option)];
        }
        if (affixes is not null)
        {
            return [.. affixes.Select(affix => Single(Limit(name, affix), $"{name}_{affix}", option))];
        }
        foreach (string[] pair in Affixes)
        {
            int side = Array.FindIndex(pair, affix => Limit(name, affix).Count > 0);
            if (side >= 0)
            {
                throw Absent(
                    $"has {Phrases.Quote(names[Limit(name, pair[side])[0]])} but no column '{name}_{pair[1 - side]}'",
                    $"Name both columns ({option.For(name, "LOWER", "UPPER")}).");
            }
        }
        if (Has(name) && !wasFitted)
        {
            return [Column(name, option), Column(name, option)];
        }
        string remedy = name.Contains(',')
            ? $"Repeat {option} for each variable, or name a pair of columns ({option.For("NAME", name.Split(','))})."
            : $"Name the two columns ({option.For(name, "LOWER", "UPPER")}).";
        throw Absent($"has no columns for '{name}', such as '{name}_min' and '{name}_max'", remedy);
    }

    /// <summary>
    /// Makes é the same as e with an accent after it. string.Normalize needs ICU, which the tool runs without, but a
    /// code page that lacks a letter gives its nearest.
    /// </summary>
    public static string WithoutAccents(string text) => Ascii.IsValid(text) ? text : string.Concat(
        from letter in text
        where letter is < '\u0300' or > '\u036F'
        let plain = (char)CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes([letter])[0]
        select char.IsAsciiLetter(plain) ? plain : letter);

    /// <summary>Letters and digits alone, in lower case; the name itself if it has none.</summary>
    private static string Key(string name)
    {
        char[] kept = new char[name.Length];
        int length = 0;
        foreach (char letter in WithoutAccents(name))
        {
            if (char.IsLetterOrDigit(letter))
            {
                kept[length++] = char.ToLowerInvariant(letter);
            }
        }
        return length == 0 ? name : new string(kept, 0, length);
    }

    /// <summary>What is left of a name that begins or ends with the affix.</summary>
    private static IEnumerable<string> Stems(string name, string affix)
    {
        static string Bare(string text) => text.Trim([.. "_.-, <>()'"]);
        for (int cut = 0; cut <= name.Length && name.Length <= 200; cut++)
        {
            if (Key(name[cut..]) == affix)
            {
                yield return Bare(name[..cut]);
            }
            if (Key(name[..cut]) == affix)
            {
                yield return Bare(name[cut..]);
            }
        }
    }

    private bool IsByNumber(string name) => TakesNumbers && (uint)Position(name) < (uint)names.Length;

    private List<int> Named(string name) => IsByNumber(name) ? [Position(name)] : Matches(name, Key(name));

    private string[]? PairAffixes(string name) =>
        Array.Find(Affixes, pair => Limit(name, pair[0]).Count > 0 && Limit(name, pair[1]).Count > 0);

    private List<int> Limit(string name, string affix) => Matches(name, Key(name) + affix, affix + Key(name));

    /// <summary>The columns with one of the keys. Among several, those that spell the name exactly win.</summary>
    private List<int> Matches(string name, params string[] wanted)
    {
        var found = new List<int>();
        foreach (string[] spellings in new[] { keys, keysWithoutUnit })
        {
            for (int c = 0; c < spellings.Length; c++)
            {
                if (spellings[c] != "" && Array.IndexOf(wanted, spellings[c]) >= 0)
                {
                    found.Add(c);
                }
            }
            if (found.Count > 0)
            {
                break;
            }
        }
        if (found.Count == 0 && aliases is not null)
        {
            found.AddRange(Enumerable.Range(0, names.Length).Where(c => aliases[c].Select(Key).Any(wanted.Contains)));
        }
        if (found.Count < 2)
        {
            return found;
        }
        var equal = found.FindAll(c => names[c] == name);
        var led = found.FindAll(c => names[c].StartsWith(name + "_", StringComparison.Ordinal));
        return Array.Find([equal, led, found], columns => columns.Count > 0)!;
    }

    private int Single(List<int> found, string name, Mention option) => found.Count switch
    {
        1 => found[0],
        0 => throw Absent($"has no {Mention.Column(name)}", $"Name one of them ({option})."),
        _ => throw new IntervalFdaException($"{file}: columns {found[0] + 1} and {found[1] + 1}, " +
            $"{Phrases.Quote(names[found[0]])} and {Phrases.Quote(names[found[1]])}, could both be '{name}'. " +
            $"Rename one, or spell the name exactly ({option})."),
    };

    private IntervalFdaException Absent(string problem, string remedy)
    {
        bool looksLikeData = !IsMadeUp && 2 * names.Count(name => name is [>= '0' and <= '9', ..]) > names.Length;
        string columns = Phrases.List(names.Where(name => name != ""), most: 40);
        return new(DiagnosticCode.MissingColumn.Tag() +
            $"{file} {problem}. Its columns are {columns}. {remedy}" +
            (looksLikeData ? " If it has no header, give every column by its number, from 1." : ""));
    }
}
