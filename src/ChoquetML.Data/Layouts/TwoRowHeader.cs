namespace ChoquetML.Data.Layouts;

/// <summary>A header of two rows, as survey tools and pivot tables write: questions or groups above, and their parts below.</summary>
internal sealed class TwoRowHeader(SampleProfile profile, int top)
{
    private const int FewestSigns = 2;
    private const int RowsPerNewText = 8;

    // What SurveyMonkey writes under a question that has no parts.
    private static readonly string[] Placeholders = ["Response", "Open-Ended Response"];
    private readonly RawRow _upper = profile.Rows[top];
    private readonly RawRow _lower = profile.Rows[top + 1];
    private readonly List<RawRow> _data = [.. profile.Rows.Skip(top + 2)];

    /// <summary>Whether the upper row has names for several columns each, as merged cells or as repeats.</summary>
    public bool HasGroups =>
        _upper.HasRepeats || Columns.Any(column => column > _upper.FirstFilled && _upper[column] == "" && _lower[column] != "");

    private IEnumerable<int> Columns =>
        Enumerable.Range(0, Math.Max(profile.UsedColumns.LastOrDefault() + 1, Math.Max(_upper.UsedWidth, _lower.UsedWidth)));

    /// <summary>The names, if the two rows make one header; else null.</summary>
    public string[]? Join(IReadOnlyList<string> expected)
    {
        bool couldBeNames =
            _upper.FilledCells > 1 && _upper.Cells.Length >= profile.UsualLength && _lower.Line == _upper.Line + 1;
        bool isRemark = _upper.StartsLikeComment || _upper[_upper.FirstFilled].EndsWith(':') || profile.IsSplitAtBlanks;

        // A row that names every column by itself is the header, and the one above it a title.
        bool hasPlaceholders = _lower.Cells.Intersect(Placeholders).Except(_data.SelectMany(row => row.Cells)).Any();
        bool fillsGaps =
            !_upper.Cells.Any(Numbers.IsValue) && Columns.Any(column => _lower[column] == "" && _upper[column] != "");
        if (!couldBeNames || isRemark || !(_lower.HasRepeats || hasPlaceholders || fillsGaps))
        {
            return null;
        }

        int Matches(RawRow names) => names.Cells.Count(expected.Contains);
        var joined = new RawRow(0, [.. Names()]);
        bool hasGroups = HasGroups;
        bool isUnlikeData =
            hasPlaceholders || Columns.Sum(column => Sign(column, hasGroups)) + (hasGroups ? 1 : 0) >= FewestSigns;
        bool areNew =
            !joined.HasRepeats
            && Columns.All(column => _upper[column] == "" || !profile.Recurs(_upper, column) || _upper[column] == _lower[column]);
        return isUnlikeData && areNew && Matches(joined) >= Math.Max(Matches(_upper), Matches(_lower)) ? joined.Cells : null;
    }

    /// <summary>1 if a cell of the lower row is unlike the data, and minus infinity if it can only be data.</summary>
    private double Sign(int column, bool hasGroups)
    {
        string cell = _lower[column];
        string[] below = [.. _data.Select(row => row[column]).Where(text => text.Length > 0)];
        int once = below.CountBy(text => text).Count(text => text.Value == 1);

        // A box to tick repeats its name in the rows that tick it, and a year comes again under each group.
        bool isPartOfGroup = below.Contains(cell)
            ? below.Length < _data.Count && below.All(cell.Equals)
            : profile.ValueScore(cell) > 0 && _lower.Cells.Count(cell.Equals) > 1;
        return cell == "" ? (hasGroups && below.Length == _data.Count ? 1 : 0)
            : below.Contains(cell) || profile.ValueScore(cell) >= 0 ? (hasGroups && isPartOfGroup ? 0 : double.NegativeInfinity)
            : profile.ValueColumns.Contains(column) || (once + 1) * RowsPerNewText <= below.Length ? 1
            : 0;
    }

    private IEnumerable<string> Names()
    {
        string group = "";
        foreach (int column in Columns)
        {
            string part = _lower[column];
            group = _upper[column].Length > 0 || part.Length == 0 ? _upper[column] : group;
            yield return group.Length == 0 ? part
            : part.Length == 0 || part == group || Placeholders.Contains(part) ? group
            : $"{group} - {part}";
        }
    }
}
