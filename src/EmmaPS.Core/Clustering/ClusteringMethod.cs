namespace EmmaPS;

public enum ClusteringMethod
{
    KMeans,
    KCenters,
    KMedoids,
    RegularSpace,
    RegularTime,
    Grid,
    Density,
}
