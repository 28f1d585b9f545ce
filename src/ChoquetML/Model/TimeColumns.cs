namespace ChoquetML.Model;

/// <summary>Finds the features that grow with time.</summary>
internal static class TimeColumns
{
    private const int FirstYear = 1800;
    private const int LastYear = 2100;

    /// <summary>The named column, or else the dates of <c>FeaturizeTable</c> and the columns of years.</summary>
    public static TimeColumn[] Find(
        DataViewSchema schema,
        DataViewSchema.Column features,
        FeatureLayout layout,
        RowMatrix<float> rows,
        string? named
    )
    {
        var parts = schema.SelectMany(KnownFeature.In).ToLookup(feature => feature.Name, feature => feature.Part);
        bool isUnscaled = KnownFeature.In(features).Length > 0 && !features.IsNormalized();
        int[] numbers = Array.FindAll(Sorting.Identity(layout.Count), place => !layout.Categorical[place]);
        bool Is(FeaturePart part, int place) => parts[layout.Features[place].Name].Contains(part);
        TimeColumn Of(int place)
        {
            string name = layout.Features[place].ColumnName;
            bool IsSeason(int other) => layout.Features[other].ColumnName == name && Is(FeaturePart.Season, other);
            return new(
                place,
                name,
                Array.FindAll(numbers, IsSeason),
                IsNamed: named is not null,
                isUnscaled && Is(FeaturePart.Date, place)
            );
        }

        if (named is null)
        {
            return [.. numbers.Where(place => Is(FeaturePart.Date, place) || HasYears(rows, place)).Select(Of)];
        }

        return Array.FindAll(numbers, place => layout.Features[place].Name == named) is [int found, ..]
            ? [Of(found)]
            : throw ColumnErrors.Mismatch(
                $"TimeColumnName is '{named}', but no feature of dates or numbers has that name. The time must be a feature, so that the model sees how late a row is."
            );
    }

    private static bool HasYears(RowMatrix<float> rows, int feature)
    {
        var known = Enumerable.Range(0, rows.Rows).Select(row => rows[row, feature]).Where(value => !float.IsNaN(value));
        return known.All(value => value is >= FirstYear and <= LastYear && float.IsInteger(value))
            && known.Distinct().Skip(1).Any();
    }
}
