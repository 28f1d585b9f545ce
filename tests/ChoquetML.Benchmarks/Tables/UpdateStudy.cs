using ChoquetML.Benchmarks.Shifts;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>What a model does after training, on the first fold of each real table: updates, and checks for drift.</summary>
internal static class UpdateStudy
{
    private const int Batches = 20;

    private static readonly int[] BatchSizes = [30, 300];

    /// <summary>A model of half the training rows gets the rest, and is held to a fit of them all.</summary>
    public static void Updates()
    {
        Markdown.Header("table, over a fit of all rows", "loss before adding", "loss after adding");
        foreach (var data in RealTables.In("wordy").Concat(RealTables.All()))
        {
            var (table, (train, test)) = (data.Source!, data.Fold(0));
            new Random(0).Shuffle(train);
            var half = table.FitAuto(train[..(train.Length / 2)], Scorecard.Asked);
            var updated = half.WithChoquetKnn(knn => knn.WithRows(half.Transform(table.Load(train[(train.Length / 2)..]))));
            double whole = Scorecard.Of(table.FitAuto(train, Scorecard.Asked), table, test).Loss;
            string Ratio(ITransformer model) => $"{Scorecard.Of(model, table, test).Loss / whole:F3}";
            Markdown.Row(table.Name, Ratio(half), Ratio(updated));
        }
    }

    /// <summary>Batches of rows from the training source, which should raise no alarm.</summary>
    public static void FalseAlarms()
    {
        Markdown.Header(["table", .. BatchSizes.Select(size => $"alarms in {Batches} batches of {size}")]);
        foreach (var data in RealTables.In("wordy").Concat(RealTables.All()))
        {
            var (table, (train, test)) = (data.Source!, data.Fold(0));
            var (model, random) = (table.FitAuto(train, Scorecard.Asked), new Random(0));
            bool IsAlarm(int size)
            {
                random.Shuffle(test);
                return model.CheckBatch(table.Load([.. test.Take(size)])) is not null;
            }

            Markdown.Row([table.Name, .. BatchSizes.Select(size => $"{Enumerable.Range(0, Batches).Count(_ => IsAlarm(size))}")]);
        }
    }
}
