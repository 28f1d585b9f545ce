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

        SavedPipeline.InPrivateFolder(ml =>
        {
            ml.Model.Save(model.Saved ?? PipelineOf(model), model.Input, stream);
            return stream;
        });
    }

    /// <summary>Adds the step that turns the key of the predicted class into its name.</summary>
    public static TransformerChain<ITransformer> WithClassNames(
        TransformerChain<ITransformer> pipeline,
        IDataView input,
        string key
    ) => pipeline.Append<ITransformer>(new MLContext().Transforms.Conversion.MapKeyToValue(key).Fit(pipeline.Transform(input)));

    /// <summary>A loaded model with its first Choquet step changed, and with that its featurizer.</summary>
    public static TrainedModel Change(TrainedModel loaded, Func<TrainedModel, ChoquetKnnTransformer> change)
    {
        // The tool's first zips have stock steps in place of a featurizer, which could not forget a category.
        bool isOutdated = loaded.KnowsColumns && Pipelines.StepsOf(loaded.Saved!).First() is not TableFeaturizingTransformer;
        var pipeline = (isOutdated ? PipelineOf(loaded) : loaded.Saved!).WithChoquetKnn(knn =>
            knn.Model == loaded.Parameters ? change(loaded with { Knn = knn }) : knn
        );
        var knn = Pipelines.ScoringStepsOf(pipeline).OfType<ChoquetKnnTransformer>().First();
        return loaded with { Knn = knn, Saved = pipeline };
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
        if (!stream.CanSeek || stream.ReadByte() != 'P' || stream.ReadByte() != 'K')
        {
            throw new BadDataException(
                $"{path} is not a model. Give the zip file that 'choquet train' wrote first, and the data after it."
            );
        }

        try
        {
            stream.Position = 0;
            var saved = SavedPipeline.Load(stream);
            return new TrainedModel(saved.Schema, saved.Input, saved.Knn) { Saved = saved.Pipeline, Program = saved.Program };
        }
        catch (InvalidDataException error)
        {
            throw new BadDataException($"{path}: {error.Message} If the file is damaged, copy or train it again.", error);
        }
    }

    private static TransformerChain<ITransformer> PipelineOf(TrainedModel model)
    {
        var pipeline = new TransformerChain<ITransformer>(new TableFeaturizingTransformer(model.Schema, []), model.Knn);
        return model.Parameters.IsRegression || model.IsDetector
            ? pipeline
            : WithClassNames(pipeline, ProgramSteps.NoRows(model.Input), "PredictedLabel");
    }
}
