using ChoquetML.Benchmarks.Tables;

namespace ChoquetML.Benchmarks.Shifts;

/// <summary>New and known groups with no option set, beside a model that was told its group column.</summary>
/// <remarks>Each fold leaves out a quarter of the groups, and a fifth of the other groups' rows.</remarks>
internal static class GroupStudy
{
    private const int Folds = 4;
    private const int RowsForEachKnown = 5;

    private static readonly (string Path, string Column)[] Tables =
    [
        ("later/regression/life-expectancy.csv", "country"),
        ("later/regression/state-product.csv", "state"),
        ("later/regression/texas-housing.csv", "city"),
        ("wordy/regression/lecture-ratings.csv", "d"),
        ("wordy/regression/lecture-ratings.csv", "s"),
    ];

    public static void Run()
    {
        Markdown.Header(
            "table, group",
            "found",
            "new groups: coverage",
            "loss over that with the column named",
            "known groups: coverage",
            "width over that of new groups",
            "ChoquetKnn, new groups: coverage"
        );
        foreach (var (path, column) in Tables)
        {
            var table = RawTable.Read(ReferenceData.Dataset(path));
            var folds = Enumerable.Range(0, Folds).Select(fold => Test(table, column, fold)).ToList();
            Scorecard Mean(Func<Fold, Scorecard> part) => Scorecard.MeanOf(folds.Select(part));
            var (strangers, known) = (Mean(fold => fold.New), Mean(fold => fold.Known));
            Markdown.Row(
                $"{table.Name}, {column}",
                string.Join(", ", folds.Select(fold => fold.Found ?? "nothing").Distinct()),
                $"{strangers.Held:P1}",
                $"{strangers.Loss / Mean(fold => fold.NewIfNamed).Loss:F3}",
                $"{known.Held:P1}",
                $"{known.Width / strangers.Width:F2}",
                $"{Mean(fold => fold.NewByKnn).Held:P1}"
            );
        }
    }

    private static Fold Test(RawTable table, string column, int fold)
    {
        var random = new Random(0);
        int place = Array.IndexOf(table.Header, column);
        int[][] groups =
        [
            .. Enumerable.Range(0, table.Records.Length).GroupBy(row => table.Records[row][place], (_, rows) => rows.ToArray()),
        ];
        random.Shuffle(groups);
        var isNew = groups
            .Index()
            .SelectMany(group => group.Item, (group, row) => (group.Index, row))
            .ToLookup(each => each.Index % Folds == fold, each => each.row);
        var isTested = isNew[false].Order().ToLookup(_ => random.Next(RowsForEachKnown) == 0);
        int[] training = [.. isTested[false]];
        Scorecard OnNew(ITransformer model) => Scorecard.Of(model, table, [.. isNew[true]]);

        var auto = table.FitAuto(training, Scorecard.Asked);
        return new(
            auto.GetChoquetKnnModel().GroupColumnName,
            OnNew(auto),
            Scorecard.Of(auto, table, [.. isTested[true]]),
            OnNew(table.FitAuto(training, Scorecard.Asked, new() { GroupColumnName = column })),
            OnNew(table.FitKnn(training, Scorecard.Asked))
        );
    }

    private sealed record Fold(string? Found, Scorecard New, Scorecard Known, Scorecard NewIfNamed, Scorecard NewByKnn);
}
