using ChoquetML.Benchmarks.Tables;

namespace ChoquetML.Benchmarks.Shifts;

/// <summary>Each column is blanked in turn in the test rows: up to a thousand of the first fold of each real regression.</summary>
internal static class GapStudy
{
    private const int MostTestRows = 1000;

    public static void Run()
    {
        Markdown.Header("table", "Auto: coverage with no gap; lowest, its column and its width", "ChoquetKnn: the same");
        foreach (var data in RealTables.All().Where(data => data.IsRegression))
        {
            var (table, (training, test)) = (data.Source!, data.Fold(0));
            new Random(0).Shuffle(test);
            test = [.. test.Take(MostTestRows)];
            string Describe(ITransformer model)
            {
                var whole = Scorecard.Of(model, table, test);
                var (column, worst) = table
                    .Header[..^1]
                    .Select((name, place) => (name, Card: Scorecard.Of(model, table.Blanked(place), test)))
                    .MinBy(each => each.Card.Held);
                return $"{whole.Held:P1}; {worst.Held:P1}, {column}, {worst.Width / whole.Width:F2}";
            }

            Markdown.Row(
                data.Name,
                Describe(table.FitAuto(training, Scorecard.Asked)),
                Describe(table.FitKnn(training, Scorecard.Asked))
            );
        }
    }
}
