using ChoquetML.Scoring;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Saves and loads models as ordinary ML.NET zips.</summary>
internal static class ModelFile
{
    private const long LargeHeapBytes = 200 << 20;

    public static void Save(TrainedModel model, Stream stream)
    {
        // Saving copies the model several times, so a large one first gives back what fitting left behind.
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeapBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var pipeline = new TransformerChain<ITransformer>(new TableFeaturizingTransformer(model.Schema, []), model.Knn);
        if (model.Parameters.ClassNames.Count > 0)
        {
            pipeline = WithClassNames(pipeline, ProgramSteps.NoRows(model.Input), "PredictedLabel");
        }

        new MLContext().Model.Save(pipeline, model.Input, stream);
    }

    /// <summary>Adds the step that turns the key of the predicted class into its name.</summary>
    public static TransformerChain<ITransformer> WithClassNames(
        TransformerChain<ITransformer> pipeline,
        IDataView input,
        string key
    ) => pipeline.Append<ITransformer>(new MLContext().Transforms.Conversion.MapKeyToValue(key).Fit(pipeline.Transform(input)));

    /// <summary>Saves a loaded pipeline with another model in place of its own.</summary>
    public static void SaveChanged(TrainedModel loaded, ChoquetKnnTransformer changed, Stream stream)
    {
        var pipeline = loaded.Saved!.WithChoquetKnn(knn => knn.Model == loaded.Parameters ? changed : knn);
        new MLContext().Model.Save(pipeline, loaded.Input, stream);
    }

    public static TrainedModel Load(string path)
    {
        using var stream = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : throw new BadDataException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Name a file in it."
                    : $"There is no file '{path}'. Check the name and the folder."
            );
        try
        {
            if (!stream.CanSeek || stream.ReadByte() != 'P' || stream.ReadByte() != 'K')
            {
                throw new BadDataException(
                    $"{path} is not a model. Give the zip file that 'choquet train' wrote first, and the data after it."
                );
            }

            stream.Position = 0;
            var pipeline = new MLContext().Model.Load(stream, out var schema);
            var steps = Pipelines.ScoringStepsOf(pipeline).ToList();
            if (steps.OfType<ChoquetKnnTransformer>().FirstOrDefault() is not { } knn || schema is null)
            {
                throw new BadDataException(
                    $"{path} is an ML.NET model, but {(schema is null ? "was saved without its input schema. Pass the schema to Model.Save" : "has no ChoquetML step. Make one with 'choquet train'")}."
                );
            }

            ITransformer[] before = [.. steps.TakeWhile(step => step != knn)];
            var own = ReleasedZips.SchemaOf(schema, before, knn)
                ?? (before is [TableFeaturizingTransformer only] && ProgramSteps.ReadsCells(only.Schema) ? only.Schema : null);
            var program = own is null ? new ProgramSteps(schema, before, knn.FeatureColumnName) : null;
            return new TrainedModel(own ?? program!.Schema, schema, knn) { Saved = pipeline, Program = program };
        }
        catch (Exception error) when (error is not BadDataException)
        {
            // ML.NET reports a damaged zip with almost any kind of exception.
            throw new BadDataException(
                $"{path} cannot be loaded as a model: {error.GetBaseException().Message.Trim().TrimEnd('.')}. If the file is damaged, copy or train it again.",
                error
            );
        }
    }
}
