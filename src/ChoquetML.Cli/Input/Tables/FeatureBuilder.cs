using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Decides from all its cells what kind each feature column is, and builds it.</summary>
/// <param name="roles">What the user says of the columns.</param>
/// <param name="habits">Settles the columns that can be read in two ways.</param>
/// <param name="problems">Hears of the cells that cannot be used.</param>
internal sealed class FeatureBuilder(ColumnRoles roles, FileHabits habits, Problems problems)
{
    /// <summary>The columns that are not left out, in the order of the file.</summary>
    public List<Column> Build(IEnumerable<CellColumn> columns, CancellationToken cancellation)
    {
        var built = new List<Column?>();
        var doubtful = new List<CellColumn>();
        foreach (var cells in columns)
        {
            cancellation.ThrowIfCancellationRequested();
            var survey =
                IsStatedCategorical(cells) || !MayHoldValues(cells) ? null : FormatSearch.Find(cells, IsStatedNumeric(cells));
            if (survey is { IsInDoubt: true } && !IsText(cells, survey))
            {
                // A later column may show the file's decimal mark, or its order of day and month.
                doubtful.Add(cells);
                continue;
            }

            built.Add(survey is null || IsText(cells, survey) ? AsText(cells, survey?.Best) : AsValues(cells, survey));
            cells.Release();
        }

        foreach (var cells in doubtful)
        {
            built.Add(AsValues(cells, FormatSearch.Find(cells, IsStatedNumeric(cells))));
            cells.Release();
        }

        return [.. built.OfType<Column>().OrderBy(column => column.Position)];
    }

    private bool IsStatedNumeric(CellColumn cells) => roles.Numeric.Contains(cells.Position);

    private bool MayHoldValues(CellColumn cells) => cells.HasDigits || IsStatedNumeric(cells);

    // Published ARFF files often list numbers as nominal values; only a list with a word in it is taken at its word.
    private bool IsStatedCategorical(CellColumn cells) =>
        roles.Categorical.Contains(cells.Position)
        || (
            !IsStatedNumeric(cells)
            && cells
                .Reader.Source.Declared?.NominalValues[cells.Position]
                ?.Any(value => !cells.Reader.Missing.Contains(value) && !Numbers.IsNumber(value)) == true
        );

    private bool IsText(CellColumn cells, Survey survey) =>
        IsStatedNumeric(cells) ? survey.Best.FilledRows == 0 : StrayRules.IsText(survey.Best);

    private TextColumn? AsText(CellColumn cells, Reading? asValues) =>
        TextFeatures.Build(cells, IsStatedCategorical(cells), asValues, problems);

    private NumberColumn AsValues(CellColumn cells, Survey survey)
    {
        habits.Learn(survey);
        return ValueFeatures.Build(cells, habits.Choose(cells, survey), problems);
    }
}
