(* The massless double box, as Azurite for Mathematica takes it. The last two denominators are numerators. *)
LoopMomenta = {l1, l2};
ExternalMomenta = {k1, k2, k4};
Propagators = #^2 & /@ {l1, l1 - k1, l1 - k1 - k2, l2 + k1 + k2, l2 - k4, l2, l1 + l2,
    l1 + k4, l2 + k1};
Kinematics = {k1^2 -> 0, k2^2 -> 0, k4^2 -> 0, k1 k2 -> s/2, k1 k4 -> t/2, k2 k4 -> -(s + t)/2};
Numerics = {s -> 1, t -> -6};
Preparation[];
FindAllMIs[{1, 2, 3, 4, 5, 6, 7}]
