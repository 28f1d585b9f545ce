using ChoquetML.Scoring;

namespace ChoquetML.Serving;

/// <summary>A zip of the tool or of a program, with the columns of a table that it reads.</summary>
/// <param name="Input">The types in which a program gives it those columns.</param>
/// <param name="Program">The steps that make the features, unless the schema alone does.</param>
internal sealed record SavedPipeline(
    ITransformer Pipeline,
    DataViewSchema Input,
    ChoquetKnnTransformer Knn,
    TableSchema Schema,
    ProgramSteps? Program
)
{
    /// <exception cref="InvalidDataException">It is no such zip.</exception>
    public static SavedPipeline Load(Stream stream)
    {
        try
        {
            var (pipeline, input) = InPrivateFolder(ml => (ml.Model.Load(stream, out var schema), schema));
            var steps = Pipelines.ScoringStepsOf(pipeline).ToList();
            var knn = steps.OfType<ChoquetKnnTransformer>().FirstOrDefault()
                ?? throw new InvalidDataException("It is an ML.NET model, but has no ChoquetML step");
            ITransformer[] before = [.. steps.TakeWhile(step => step != knn)];
            var own = before is [TableFeaturizingTransformer only] && ProgramSteps.ReadsCells(only.Schema) ? only.Schema : null;
            if (input is not { Count: > 0 })
            {
                throw new InvalidDataException("It was saved without its input schema. Pass the schema to Model.Save");
            }

            own = ReleasedZips.SchemaOf(input, before, knn) ?? own;
            var program = own is null ? new ProgramSteps(input, before, knn.FeatureColumnName) : null;
            return new(pipeline, input, knn, own ?? program!.Schema, program);
        }
        catch (Exception error)
        {
            // ML.NET reports a damaged zip with almost any kind of exception.
            throw new InvalidDataException(
                $"The zip cannot be loaded as a model: {error.GetBaseException().Message.Trim().TrimEnd('.')}.",
                error
            );
        }
    }

    /// <summary>ML.NET unpacks a zip into the temporary folder, where other users could read its rows.</summary>
    public static T InPrivateFolder<T>(Func<MLContext, T> work)
    {
        var folder = Directory.CreateTempSubdirectory("choquet-");
        try
        {
            return work(new MLContext { TempFilePath = folder.FullName });
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Reads a label as a model has it, where no schema of its own does.</summary>
    public static LabelEncoder LabelFor(ChoquetKnnModelParameters model, string name, MissingWords missing)
    {
        var kind =
            model.IsRegression ? LabelKind.Number
            : model.Contents.Task is BinaryTask ? LabelKind.TrueOrFalse
            : LabelKind.Classes;
        var format = model.IsRegression ? missing.PlainFormat : null;
        return new(name, 0, kind, [.. model.ClassNames], format, missing, ColumnCodes.None);
    }
}
