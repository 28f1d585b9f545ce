using ChoquetML.Core.Common.Algebra;
using ChoquetML.Core.Common.Jobs;
using MathNet.Numerics.LinearAlgebra;

namespace ChoquetML.Benchmarks;

/// <summary>Our Cholesky factor beside Math.NET's managed one, at the size of a region, on one thread.</summary>
internal static class FactorStudy
{
    private const int Size = 2700;

    public static void Run()
    {
        static double Entry(int row, int column) => Math.Exp(-Math.Abs(row - column) / (double)Size) + (row == column ? 1 : 0);
        var ours = new Cholesky(Execution.Serial);
        double OurSeconds()
        {
            ours.Reset(Size);
            for (int cell = 0; cell < Size * Size; cell++)
            {
                ours.Matrix[cell / Size, cell % Size] = Entry(cell / Size, cell % Size);
            }

            return Timing
                .Of(() =>
                {
                    ours.Factor();
                    return ours;
                })
                .Seconds;
        }

        MathNet.Numerics.Control.UseSingleThread();
        var matrix = Matrix<double>.Build.Dense(Size, Size, Entry);
        Markdown.Header("Cholesky factor of 2,700 rows", "seconds");
        Markdown.Row("ours", $"{Math.Min(OurSeconds(), OurSeconds()):F2}");
        Markdown.Row("Math.NET", $"{Math.Min(Timing.Of(matrix.Cholesky).Seconds, Timing.Of(matrix.Cholesky).Seconds):F2}");
    }
}
