using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.PostFit.Updating;

namespace ChoquetML.CoreTests;

/// <summary>The drift test, and the cheap update against solving all rows anew.</summary>
public class UpdatingTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.6, 20)]
    public void DriftIsFoundOnlyWhereTheLabelsHaveMoved(double shift, int alarms)
    {
        bool RaisesAlarm(int seed)
        {
            var random = new Random(seed);
            var model = Fitted.Model(Fitted.RowsOf(random.Rows(300, 2), row => row[0] + random.NextDouble()), isAuto: false);
            var history = FitHistory.Of(Fitted.Settings(isAuto: false), 300);
            foreach (int _ in Enumerable.Range(0, 50))
            {
                var added = Fitted.RowsOf(random.Rows(2, 2), row => shift + row[0] + random.NextDouble());
                history = history.After(model, RowChange.Adding(model.Training, added), Execution.Serial);
            }

            return history.Staleness is not null;
        }

        Assert.Equal(alarms, Enumerable.Range(0, 20).Count(RaisesAlarm));
    }

    [Fact]
    public void ACheapUpdateSolvesTheSameSystemAsAllItsRowsAtOnce()
    {
        var random = new Random(1);
        static double Wave(double[] row) => Math.Sin(5 * row[0] * row[1]);
        var model = Fitted.Model(Fitted.RowsOf(random.Rows(100, 2), Wave), isAuto: true);
        var added = Fitted.RowsOf(random.Rows(10, 2), Wave);
        model = model.With(RowChange.Adding(model.Training, added), Execution.Serial);

        var updated = (AutoModel)model.With(RowChange.Keeping(model.Training, [.. Enumerable.Range(5, 105)]), Execution.Serial);

        // Row by row, K·α must give back the label's standard score.
        var process = updated.Stack.Learners.Parts.Processes[0];
        var scale = ((Core.Auto.Learners.NumberLearners)updated.Stack.Learners).Scales[1];
        var (rows, coefficients) = Assert.Single(process.Regions);
        Assert.Equal(Enumerable.Range(0, 105), rows);
        Assert.All(rows, row =>
        {
            double[] answer = new double[1];
            process.Predict(process.Points[row], new double[process.ScratchLength], answer);
            double score = answer[0] + (process.Kernel.Noise * coefficients[0][row]);
            Near.Equal(updated.Training.Outcomes.Values[row], scale.LabelOf(score), absolute: 1e-6);
        });
    }
}
