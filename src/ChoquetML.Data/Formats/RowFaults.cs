namespace ChoquetML.Data.Formats;

/// <summary>Gathers the rows of a file that cannot be read, so that one run reports them all.</summary>
internal sealed class RowFaults(string name)
{
    private const int MostFaults = 20;
    private const int MostDescribed = 3;

    private readonly List<(long Line, string Fault, string Fix)> _found = [];

    public bool Any => _found.Count > 0;

    private long FirstLine => _found.Min(fault => fault.Line);

    /// <summary>Adds a fault. So many that the file must be misread or ruined are thrown at once.</summary>
    /// <param name="line">Where it is.</param>
    /// <param name="fault">What is wrong, without a full stop.</param>
    /// <param name="fix">A sentence, which is said once for all the faults that share it.</param>
    public void Add(long line, string fault, string fix)
    {
        _found.Add((line, fault, fix));
        if (_found.Count == MostFaults)
        {
            throw new TableException($"{Describe()} The rest of the file was not checked.", line: FirstLine);
        }
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw new TableException(Describe(), line: FirstLine);
        }
    }

    private string Describe()
    {
        var faults = _found.OrderBy(each => each.Line).ToList();
        var described = faults
            .Take(MostDescribed)
            .Concat(faults.DistinctBy(each => each.Fix))
            .Distinct()
            .OrderBy(each => each.Line)
            .ToList();
        var others = new LineList();
        foreach (long line in faults.Except(described).Select(each => each.Line).Distinct())
        {
            others.Add(line);
        }

        var places = described.Select(each => $"line {each.Line}: {each.Fault}");
        string fixes = string.Join(' ', faults.Select(each => each.Fix).Distinct());
        return $"{name}, {string.Join("; ", places)}{(others.Count > 0 ? $"; likewise {others}" : "")}. {fixes}";
    }
}
