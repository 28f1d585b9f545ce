namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// The players of a Shapley game: sets of columns that change together and share what they do. Copies are one player.
/// </summary>
internal sealed class Players
{
    private readonly Grouping _columns;

    public Players(TrainingRows training, Execution execution)
    {
        int[] groupOf = ColumnCopies.Find(training, execution).Groups.GroupOf;
        int KeyOf(int column) => groupOf[column] < 0 ? ~column : groupOf[column];
        _columns = Grouping.OfEqual(groupOf.Length, KeyOf, (x, y) => KeyOf(x) == KeyOf(y));
    }

    public int Count => _columns.Count;

    public int Of(int column) => _columns.GroupOf[column];

    public int[] FirstColumns() => _columns.Firsts();

    public bool Differ(int player, ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        foreach (int column in _columns[player])
        {
            if (!x[column].Equals(y[column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Copies one player's values into a row.</summary>
    public void Copy(int player, ReadOnlySpan<float> source, Span<float> row)
    {
        foreach (int column in _columns[player])
        {
            row[column] = source[column];
        }
    }

    /// <summary>For each column, its equal part of its player's amount.</summary>
    public Estimate[] Share(Estimate[] amounts) =>
        Array.ConvertAll(_columns.GroupOf, player => new Estimate(
            amounts[player].Value / _columns.Size(player),
            amounts[player].StandardError / _columns.Size(player)
        ));
}
