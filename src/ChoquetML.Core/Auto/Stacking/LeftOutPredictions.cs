namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// The blended answers for some distinct rows, by opinions that had not seen them. Intervals and class sets are calibrated on
/// them; getting them again would take most of a fit.
/// </summary>
/// <param name="Rows">The distinct rows, in ascending order.</param>
/// <param name="Answers">An answer for each.</param>
internal sealed record LeftOutPredictions(int[] Rows, RowMatrix<double> Answers)
{
    private const int UsualRows = 4000;
    private const int RowsOfRarestClass = 100;
    private const int MostAnswers = 200_000;

    /// <summary>An even sample of some answers, in any order. It is large enough to calibrate the set of each class.</summary>
    public static LeftOutPredictions Of(int[] rows, RowMatrix<double> answers, Response response)
    {
        int wanted =
            response is ClassResponse
                ? (int)Math.Min(RowsOfRarestClass / response.Baseline.Min(), MostAnswers / response.Width)
                : 0;
        int[] drawn = Common.Primitives.Rows.Draw(rows.Length, Math.Max(UsualRows, wanted), seed: 0);
        int[] kept = [.. drawn.OrderBy(place => rows[place])];
        return new LeftOutPredictions(Common.Primitives.Rows.Take(rows, kept), answers.TakeRows(kept));
    }

    public static LeftOutPredictions Read(ModelReader reader, int distinctRows, int width)
    {
        int[] rows = reader.Array("left-out rows", null, 0, distinctRows - 1);
        ModelReader.RequireAscending(rows, fewest: 0, "left-out rows");
        double[] answers = reader.Array("left-out answers", (long)rows.Length * width, -ModelReader.Largest, ModelReader.Largest);
        return new LeftOutPredictions(rows, new RowMatrix<double>(rows.Length, width, answers));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>(Answers.Values);
    }

    /// <summary>Negative if the row has no answer.</summary>
    public int PlaceOf(int row) => Array.BinarySearch(Rows, row);
}
