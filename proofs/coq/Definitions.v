(* Every definition that the theorem in Certificate.v mentions. The other files only prove it.
   [RInt g a b] is the Riemann integral of g from a to b. *)

From Coq Require Import Reals QArith List.
From Coquelicot Require Import Coquelicot.
Import ListNotations.
Open Scope R_scope.

(* The data are exact rationals, read as real numbers. *)
Coercion Q2R : Q >-> R.

(* A step function, from the right end and the value of each piece in turn. *)
Fixpoint step (pieces : list (Q * Q)) (t : R) : R :=
  match pieces with
  | (right_end, value) :: later => if Rle_dec t right_end then value else step later t
  | [] => 0
  end.

Definition y_star := 1 - ln 2.

Section Formulas.
  Variables (f : R -> R) (t_star : R).

  (* f maps [0, 1] into [0, 2] and never decreases. *)
  Definition is_activation :=
    (forall t, 0 <= t <= 1 -> 0 <= f t <= 2) /\
    (forall s t, 0 <= s -> s <= t -> t <= 1 -> f s <= f t).

  (* t_star is the time at which f passes 1. Only one number has this property. *)
  Definition is_threshold :=
    0 <= t_star <= 1 /\
    (forall t, 0 <= t < t_star -> f t <= 1) /\
    (forall t, t_star < t <= 1 -> 1 < f t).

  Definition F t := RInt f 0 t.

  Definition z_paper t :=
    exp (- F 1) * F t_star + (1 - exp (- F 1)) * F t + exp (- F 1) * (t - t_star).

  (* z is z_paper, or z_sharp below. *)
  Definition r1 (z : R -> R) y :=
    RInt (fun t => exp (- y * t - (1 - y) * F t)) 0 t_star
    + RInt (fun t => exp (- y * t - (1 - y) * z t)) t_star 1.

  Definition r2 (z : R -> R) y :=
    RInt (fun t => f t * exp (- y * t - (1 - y) * F t)) 0 t_star
    + RInt (fun t => f t * exp (- y * t - (1 - y) * z t)) t_star 1
    - RInt (fun t => (f t - 1) * exp (- y * t_star - (2 - y) * F t_star - 2 * (t - t_star)))
        t_star 1.

  (* The sharp analysis, which is not the paper's, cuts [t_star, 1] into N equal slices and
     takes q at the right end of each. [up x] is the least integer above x. *)
  Definition slice_end N t :=
    t_star + (1 - t_star) * IZR (up (N * (t - t_star) / (1 - t_star))) / N.

  Definition q_sharp e := exp (- Rmax (F e) (y_star * e + (1 - y_star) * F e)).

  Definition z_sharp N t :=
    F t_star + RInt (fun s => 1 + (f s - 1) * (1 - q_sharp (slice_end N s))) t_star t.
End Formulas.
