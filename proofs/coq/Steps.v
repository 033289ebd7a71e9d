(* Step functions: the hypotheses on f, cutting its pieces, and its exact integral. *)

From Coq Require Import Reals QArith Qreals List Lra.
From Bignums Require Import BigQ.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Definitions Arithmetic.
Import ListNotations.
Open Scope R_scope.

(* The pieces run from a to b, and f takes their values inside them. A piece may be empty. *)
Fixpoint tiles (f : R -> R) (pieces : list (Q * Q)) (a b : R) : Prop :=
  match pieces with
  | [] => a = b
  | (m, v) :: later => a <= m /\ (forall t, a < t < m -> f t = v) /\ tiles f later m b
  end.

Lemma tiles_ordered f pieces : forall a b, tiles f pieces a b -> a <= b.
Proof.
  induction pieces as [| [m v] later IH]; simpl; intros a b H; [lra |].
  destruct H as (? & _ & H%IH). lra.
Qed.

(* The pieces run from a to 1, with values that rise from [least] to at most 2,
   and those above 1 are the ones after t_star. *)
Fixpoint admissible (t_star a least : Q) (pieces : list (Q * Q)) : bool :=
  match pieces with
  | [] => at_most a 1 && at_most 1 a
  | (m, v) :: later =>
      at_most a m && at_most least v && at_most v 2
      && (if at_most v 1 then at_most m t_star else at_most t_star a)
      && admissible t_star m v later
  end.

Section Admissible.
  Variable t_star : Q.

  Lemma admissible_nil (a least : Q) : admissible t_star a least [] = true -> Q2R a = 1.
  Proof.
    simpl. destruct (at_most_spec a 1), (at_most_spec 1 a); try discriminate.
    rewrite Q2R_integer in *. lra.
  Qed.

  Lemma admissible_cons (a least m v : Q) later :
    admissible t_star a least ((m, v) :: later) = true ->
    admissible t_star m v later = true /\ a <= m /\ least <= v <= 2 /\
    (v <= 1 /\ m <= t_star \/ 1 < v /\ t_star <= a).
  Proof.
    simpl. destruct (at_most_spec a m), (at_most_spec least v), (at_most_spec v 2);
      try discriminate.
    destruct (at_most_spec v 1);
      [destruct (at_most_spec m t_star) | destruct (at_most_spec t_star a)];
      try discriminate; rewrite Q2R_integer in *; tauto.
  Qed.

  Lemma admissible_tiles f pieces : forall a least : Q,
    admissible t_star a least pieces = true ->
    (forall t, a < t -> f t = step pieces t) -> tiles f pieces a 1.
  Proof.
    induction pieces as [| [m v] later IH]; intros a least H Hf.
    - exact (admissible_nil _ _ H).
    - apply admissible_cons in H as (H & Ham & _). repeat split; [trivial | | apply (IH _ _ H)];
        intros t Ht; rewrite Hf by lra; simpl; destruct Rle_dec; lra.
  Qed.

  Lemma admissible_values pieces t : forall a least : Q,
    admissible t_star a least pieces = true -> a < 1 -> a <= t <= 1 ->
    least <= step pieces t <= 2 /\
    (t < t_star -> step pieces t <= 1) /\ (t_star < t -> 1 < step pieces t).
  Proof.
    induction pieces as [| [m v] later IH]; intros a least H Ha Ht.
    - apply admissible_nil in H. lra.
    - apply admissible_cons in H as (H & ?). specialize (IH _ _ H). simpl. destruct Rle_dec; lra.
  Qed.

  Lemma admissible_monotone pieces s t : forall a least : Q,
    admissible t_star a least pieces = true -> s <= t <= 1 -> step pieces s <= step pieces t.
  Proof.
    induction pieces as [| [m v] later IH]; intros a least H Ht; [simpl; lra |].
    apply admissible_cons in H as (H & _). simpl.
    destruct (Rle_dec s m), (Rle_dec t m); try lra.
    - apply (admissible_values _ t _ _ H); lra.
    - exact (IH _ _ H Ht).
  Qed.

  Definition check_function pieces :=
    (at_most 0 t_star && at_most t_star 1 && admissible t_star 0 0 pieces)%bool.

  Lemma check_function_sound pieces : check_function pieces = true ->
    is_activation (step pieces) /\ is_threshold (step pieces) t_star /\
    tiles (step pieces) pieces 0 1.
  Proof.
    unfold check_function.
    destruct (at_most_spec 0 t_star), (at_most_spec t_star 1); try discriminate. intros Hpieces.
    assert (Hvalues := fun t => admissible_values _ t _ _ Hpieces).
    assert (Htiles := admissible_tiles _ _ _ _ Hpieces (fun _ _ => eq_refl)).
    rewrite Q2R_integer in *. split; [split | split; [split; [lra | split] | exact Htiles]].
    2: intros s t ? ? ?; now apply (admissible_monotone _ _ _ _ _ Hpieces).
    all: intros t Ht; apply Hvalues; lra.
  Qed.
End Admissible.

(* The pieces before e, and those after it. *)
Fixpoint cut (e : Q) (pieces : list (Q * Q)) : list (Q * Q) * list (Q * Q) :=
  match pieces with
  | [] => ([], [])
  | (m, v) :: later =>
      if at_most m e then let (before, after) := cut e later in ((m, v) :: before, after)
      else ((e, v) :: [], pieces)
  end.

Lemma cut_tiles f (e : Q) pieces : forall a b, tiles f pieces a b -> a <= e <= b ->
  tiles f (fst (cut e pieces)) a e /\ tiles f (snd (cut e pieces)) e b.
Proof.
  induction pieces as [| [m v] later IH]; simpl; intros a b H He; [lra |].
  destruct H as (Ham & Hv & H). destruct (at_most_spec m e).
  - destruct (IH _ _ H); [lra |]. destruct (cut e later). simpl in *. tauto.
  - simpl. repeat split; trivial; try lra; intros t Ht; apply Hv; lra.
Qed.

Lemma is_RInt_inside (g h : R -> R) a b v :
  a <= b -> (forall t, a < t < b -> g t = h t) -> is_RInt h a b v -> is_RInt g a b v.
Proof.
  intros Hab H. apply is_RInt_ext. rewrite Rmin_left, Rmax_right by trivial.
  intros t Ht. symmetry. auto.
Qed.

Lemma is_RInt_level (g : R -> R) a b v :
  a <= b -> (forall t, a < t < b -> g t = v) -> is_RInt g a b ((b - a) * v).
Proof. intros Hab H. exact (is_RInt_inside _ _ _ _ _ Hab H (is_RInt_const a b v)). Qed.

Fixpoint big_area (a : Q) (pieces : list (Q * Q)) : bigQ :=
  match pieces with
  | [] => 0%bigQ
  | (m, v) :: later =>
      BigQ.add_norm ((BigQ.of_Q m - BigQ.of_Q a) * BigQ.of_Q v)%bigQ (big_area m later)
  end.

Definition area a pieces : Q := BigQ.to_Q (big_area a pieces).

Lemma area_correct f pieces : forall (a : Q) b,
  tiles f pieces a b -> is_RInt f a b (Q2R (area a pieces)).
Proof.
  induction pieces as [| [m v] later IH]; intros a b H.
  - change (area a []) with 0%Q. rewrite Q2R_integer, H. exact (is_RInt_point f b).
  - destruct H as (Ham & Hv & H).
    rewrite (Qeq_eqR (area a _) ((m - a) * v + area m later)).
    + rewrite Q2R_plus, Q2R_mult, Q2R_minus.
      exact (is_RInt_Chasles _ _ _ _ _ _ (is_RInt_level _ _ _ _ Ham Hv) (IH _ _ H)).
    + unfold area. cbn [big_area].
      now rewrite BigQ.spec_add_norm, BigQ.spec_mul, BigQ.spec_sub, !BigQ.spec_of_Q.
Qed.
