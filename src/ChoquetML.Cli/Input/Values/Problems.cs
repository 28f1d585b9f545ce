namespace ChoquetML.Cli.Input.Values;

/// <summary>Gathers what is wrong with the columns of a file, so that one run reports it all, with flags ready to paste.</summary>
internal sealed class Problems(TableReader reader)
{
    private const int MostWordsListed = 40;
    private const int MostColumnsListed = 50;

    private readonly List<(int Position, string Sentence)> _found = [];
    private readonly List<string> _words = [];
    private readonly SortedSet<int> _spoiltFeatures = [];
    private readonly List<string> _otherFixes = [];

    /// <summary>Adds a problem whose message names its own fix.</summary>
    public void Add(CellColumn cells, long line, string message) =>
        _found.Add((cells.Position, $"line {line}, column {cells.Number} ({Wording.Quote(cells.Name)}): {message}"));

    /// <summary>Adds the cells of a column that are not its values. --missing would mend them.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="strays">Those cells.</param>
    /// <param name="fault">What is wrong with them, to follow "is" or "are".</param>
    public void AddWords(CellColumn cells, IReadOnlyList<CountedText> strays, string fault)
    {
        Add(cells, strays[0].FirstLine, $"{List(strays)} {(strays.Count == 1 ? "is" : "are")} {fault}.");
        _words.AddRange(strays.Take(MostWordsListed).Select(stray => stray.Text));
    }

    /// <summary>Offers to read a column with strays as categories, or to leave it out.</summary>
    public void OfferCategories(CellColumn cells) => _spoiltFeatures.Add(cells.Number);

    public void Offer(string fix) => _otherFixes.Add(fix);

    /// <summary>Throws if a column has a problem. The message starts with the rows that could not be read, if there are any.</summary>
    public void ThrowIfAny()
    {
        if (_found.Count == 0)
        {
            return;
        }

        var sentences = _found.OrderBy(problem => problem.Position).Select(problem => problem.Sentence).Take(MostColumnsListed);
        string all =
            _found.Count == 1
                ? $"{reader.Name}, {_found[0].Sentence}"
                : $"{reader.Name} has {_found.Count} problems. {string.Join(' ', sentences.Select((sentence, i) => $"({i + 1}) On {sentence}"))}";
        string rest = _found.Count > MostColumnsListed ? $" The other {_found.Count - MostColumnsListed} are not listed." : "";
        string ofRows = reader.Source.Faults.Any ? $"{reader.Source.Faults.Describe()} Also: " : "";
        throw new BadDataException(ofRows + all + rest + Fixes());
    }

    /// <summary>Texts with their lines and counts.</summary>
    public static string List(IReadOnlyList<CountedText> texts) =>
        string.Join(
            ", ",
            texts
                .Take(MostWordsListed)
                .Select(each =>
                    $"{Wording.Quote(each.Text)} ({(each.Rows > 1 ? $"{Wording.Count(each.Rows, "row")} from " : "")}line {each.FirstLine})"
                )
        ) + (texts.Count > MostWordsListed ? " and more" : "");

    // The flags come last, so that no full stop is pasted with them.
    private string Fixes()
    {
        string columns = string.Join(',', _spoiltFeatures);
        string[] fixes =
        [
            .. _spoiltFeatures.Count == 0
                ? []
                : new[]
                {
                    $"Pass --categorical {columns} if the values are categories, or --ignore {columns} to do without them.",
                },
            .. _otherFixes,
            .. _words.Count == 0
                ? []
                : new[]
                {
                    $"Correct the cells, or if they mean no value, pass {string.Join(' ', _words.Distinct().Select(MissingFlag))}",
                },
        ];
        return string.Concat(fixes.Select(fix => " " + fix));
    }

    // On its own, a word that starts with -- or @ would be taken for an option, or for a file of options.
    private static string MissingFlag(string word) =>
        $"--missing{(word is ['-', '-', ..] or ['@', ..] ? '=' : ' ')}'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
