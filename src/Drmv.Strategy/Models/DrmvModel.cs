namespace Drmv.Strategy.Models;

/// <summary>Wu and Sun's model: mean-variance in the worst case within a Wasserstein radius of the window.</summary>
internal sealed class DrmvModel() : MeanVarianceModel(Model.Drmv, "drmv", ModelFeatures.Radius);
