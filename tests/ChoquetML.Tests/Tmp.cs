namespace ChoquetML.Tests;
public class Tmp { [Fact] public void Dbg() { var lab=new Lab(); var subject = Subject.All["regression-on-demand"]; var (rows, labels) = subject.Data(6);
 byte[] payload = ModelFormat.PayloadOf(Lab.StepOf(subject.Pipeline(lab).Fit(lab.View(rows, labels))));
 var random=new Random(1138582676);
 var b=(byte[])typeof(ModelFormatTests).GetMethod("Mutate",System.Reflection.BindingFlags.NonPublic|System.Reflection.BindingFlags.Static)!.Invoke(null,[payload,random])!;
 using var s=new MemoryStream(); ModelFormat.Write(new BinaryWriter(s), b); var m=ModelFormat.Read(new BinaryReader(new MemoryStream(s.ToArray()))).Model;
 var k=(ChoquetML.Core.Paper.Knn.KnnModel)m.Contents.Fitted;
 Assert.Fail(payload.Length+" "+string.Join(" ",Enumerable.Range(0,b.Length).Where(i=>b[i]!=payload[i]).Select(i=>$"{i}:{payload[i]:x}>{b[i]:x}"))+" dist "+m.Distance(Lab.Floats(random.Row(22)),Lab.Floats(rows[0]))+" "+m.Distance(Lab.Floats(rows[1]),Lab.Floats(rows[0]))+" maxpt "+k.Index.Points.Values.Max()+" "+k.Index.Points.Values.Min()+" "+string.Join(",",k.Index.Metric.Measures.Parts.Select(p=>p.Weight))+" "+string.Join(",",Enumerable.Range(0,22).Select(f=>m.Measure[FeatureSet.Of(f)]))); } }
