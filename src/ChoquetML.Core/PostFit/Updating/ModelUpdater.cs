using System.Diagnostics;
using ChoquetML.Core.Auto.Model;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>Gives a fitted model other rows, under the scaling and the measure that it has.</summary>
internal static class ModelUpdater
{
    public static IFittedModel With(this IFittedModel model, RowChange change, Execution execution)
    {
        var log = new FitLog(execution, model.Report);
        log.Choose($"Rows: some were added or removed after the fit, which the scaling and the measure are from.");
        return model switch
        {
            KnnModel knn => KnnUpdater.Update(knn, change, log),
            AutoModel auto => AutoUpdater.Update(auto, change, new FitJob(execution, log, Seed: 0, IsExact: false)),
            _ => throw new UnreachableException(),
        };
    }
}
