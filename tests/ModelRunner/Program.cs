// Usage: ModelRunner MODEL.zip INPUT.idv OUTPUT.idv
// Scores a file in a fresh process that names no ChoquetML type and registers nothing.
using Microsoft.ML;

var ml = new MLContext();
using var output = File.Create(args[2]);
ml.Data.SaveAsBinary(ml.Model.Load(args[0], out _).Transform(ml.Data.LoadFromBinary(args[1])), output);
