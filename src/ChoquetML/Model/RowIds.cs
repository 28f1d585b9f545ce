namespace ChoquetML.Model;

/// <summary>What the user calls each of a model's rows. Ids are compared exactly, and may repeat.</summary>
/// <param name="Column">The column that they come from.</param>
/// <param name="Texts">One for each row; empty where a row has none.</param>
internal sealed record RowIds(string Column, string[] Texts)
{
    // From here on, a float stands for several whole numbers.
    private const float FirstBlurredFloat = 1 << 24;

    public string? this[int place] => Texts[place] is { Length: > 0 } id ? id : null;

    public static RowIds? Read(ModelReader reader, int rowCount)
    {
        if (reader.Version < 3 || reader.Text("id column") is not { Length: > 0 } column)
        {
            return null;
        }

        string[] texts = reader.List("ids", rowCount, () => reader.Text("ids"));
        ModelReader.Require(texts.Length == rowCount, "ids");
        return new RowIds(column, texts);
    }

    public static void Write(ModelWriter writer, RowIds? ids)
    {
        writer.Text(ids?.Column ?? "");
        if (ids is not null)
        {
            writer.List(ids.Texts, writer.Text);
        }
    }

    /// <summary>Reads the current row's id, and refuses a number that has lost digits.</summary>
    public static Func<string> ReaderOf(DataViewRow row, DataViewSchema.Column column)
    {
        var source = new ColumnSource(column);
        var read = source.Texts(row);
        string Exact(string id) =>
            id.Length == 0 || Math.Abs(float.Parse(id, CultureInfo.InvariantCulture)) < FirstBlurredFloat
                ? id
                : throw new InvalidOperationException(
                    $"The id column '{column.Name}' holds Singles, which cannot tell {id} from the next id. Load the column as text or Int64."
                );

        // A table gives floats only where they lose no digit.
        return column.Type == NumberDataViewType.Single && !source.Origin.IsOfTable ? () => Exact(read()) : read;
    }

    public IEnumerable<int> PlacesOf(IReadOnlySet<string> ids) =>
        Enumerable.Range(0, Texts.Length).Where(place => this[place] is { } id && ids.Contains(id));

    public RowIds Take(int[] places) => this with { Texts = Array.ConvertAll(places, place => Texts[place]) };

    /// <summary>Warnings of the missing and the repeated ids from some place on. They point at rows by their places.</summary>
    /// <param name="firstNew">The first row to check.</param>
    /// <param name="mayRepeat">Whether the ids are the groups too, and so are meant to repeat.</param>
    public IEnumerable<FitWarning> Check(int firstNew, bool mayRepeat)
    {
        int[] missing = [.. Enumerable.Range(firstNew, Texts.Length - firstNew).Where(place => this[place] is null)];
        if (missing.Length > 0)
        {
            FormattableString message =
                $"Rows without an id in '{Column}', which are known by their numbers alone: {missing.Length:N0}.";
            yield return new FitWarning(FitWarningKind.RowIds, Text.Of(message), missing);
        }

        var byId = Enumerable.Range(0, mayRepeat ? 0 : Texts.Length).GroupBy(place => this[place]);
        var repeated = byId.Where(same => same.Key is not null && same.Count() > 1 && same.Last() >= firstNew).ToList();
        if (repeated.Count > 0)
        {
            FormattableString message =
                $"Ids in '{Column}' that several rows share: {repeated.Count:N0}. Removing such an id removes all its rows.";
            yield return new FitWarning(FitWarningKind.RowIds, Text.Of(message), [.. repeated.SelectMany(same => same)]);
        }
    }
}

/// <summary>Puts the rows of a warning in the user's terms: by their numbers in the data, and by their ids.</summary>
internal static class RowWarnings
{
    /// <summary>For a warning that points at places among a model's rows.</summary>
    public static FitWarning Located(this FitWarning warning, int[] rowNumbers, RowIds? ids) =>
        warning.Renumbered(rowNumbers).Named(rowNumbers, ids);

    /// <summary>For a warning that has the rows' numbers already.</summary>
    public static FitWarning Named(this FitWarning warning, int[] rowNumbers, RowIds? ids) =>
        ids is null
            ? warning
            : warning.Named(row => Array.BinarySearch(rowNumbers, row) is >= 0 and var place ? ids[place] : null);
}
