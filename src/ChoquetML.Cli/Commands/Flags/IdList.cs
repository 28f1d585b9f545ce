namespace ChoquetML.Cli.Commands.Flags;

/// <summary>Training rows as a user lists them by their ids.</summary>
internal static class IdList
{
    /// <summary>The rows, from 0. Each id must be one of the model's.</summary>
    /// <param name="lists">Texts such as A17,B4. One that is an id as it stands is not split.</param>
    /// <param name="model">The model.</param>
    /// <param name="flag">The option, for errors.</param>
    public static HashSet<int> Find(string[] lists, ChoquetKnnModelParameters model, string flag)
    {
        if (lists.Length == 0)
        {
            return [];
        }

        RequireIds(model, flag);
        var rowsById = model.TrainingRows.ToLookup(model.IdOf);
        IEnumerable<int> RowsOf(string id) =>
            rowsById.Contains(id)
                ? rowsById[id]
                : throw new BadDataException(
                    $"The model has no row with the id {Wording.Quote(id)}. Write it exactly as 'predict --neighbors' does, with its capitals and leading zeros."
                );

        return
        [
            .. lists
                .SelectMany(list => rowsById.Contains(list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries))
                .SelectMany(RowsOf),
        ];
    }

    public static void RequireIds(ChoquetKnnModelParameters model, string flag)
    {
        if (model.IdColumnName is null)
        {
            throw new BadUsageException($"{flag} is for a model that keeps ids, and this one has none. Train it with --id COL.");
        }
    }
}
