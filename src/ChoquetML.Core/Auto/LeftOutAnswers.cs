namespace ChoquetML.Core.Auto;

/// <summary>
/// The blended answers for some distinct rows, by opinions that had not seen them. Intervals and class sets are calibrated on
/// them; getting them again would take most of a fit.
/// </summary>
/// <param name="Rows">The distinct rows, in ascending order.</param>
/// <param name="Answers">An answer for each.</param>
internal sealed record LeftOutAnswers(int[] Rows, Table<double> Answers)
{
    private const int MostRows = 4000;

    /// <summary>A sample of some answers, which may come in any order.</summary>
    public static LeftOutAnswers Of(int[] rows, Table<double> answers)
    {
        int[] kept = [.. Levels.Rows.Draw(rows.Length, MostRows, seed: 0).OrderBy(place => rows[place])];
        return new LeftOutAnswers(Levels.Rows.Take(rows, kept), answers.TakeRows(kept));
    }

    public static LeftOutAnswers Read(ModelReader reader, int distinctRows, int width)
    {
        int[] rows = reader.Array("left-out rows", null, 0, distinctRows - 1);
        ModelReader.RequireAscending(rows, fewest: 0, "left-out rows");
        double[] answers = reader.Array("left-out answers", (long)rows.Length * width, -ModelReader.Largest, ModelReader.Largest);
        return new LeftOutAnswers(rows, new Table<double>(rows.Length, width, answers));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Rows);
        writer.Array<double>(Answers.Values);
    }

    /// <summary>Negative if the row has no answer.</summary>
    public int PlaceOf(int row) => Array.BinarySearch(Rows, row);
}
