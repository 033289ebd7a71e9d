(* Integrals over segments, on each of which f and the slope of z are constant. *)

From Coq Require Import Reals QArith List Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Definitions Arithmetic Steps Chord.
Import ListNotations.
Open Scope R_scope.

(* The mean of exp (- u) for u between 0 and x. *)
Definition mean_decay x := if Req_EM_T x 0 then 1 else (1 - exp (- x)) / x.

Lemma mean_decay_between x :
  exp (- x) <= mean_decay x <= 1 \/ 1 <= mean_decay x <= exp (- x).
Proof.
  unfold mean_decay. destruct Req_EM_T as [| Hx]; [lra |].
  generalize (exp_above_tangent (- x) 0) (exp_ineq1_le (- x)). rewrite exp_0.
  set (m := _ / x). assert (m * x = 1 - exp (- x)) by (unfold m; now field).
  destruct (Rlt_dec 0 x); [left | right; assert (x < 0) by lra]; nra.
Qed.

Lemma decay_integral c rate a b :
  is_RInt (fun t => c * exp (- (rate * (t - a)))) a b (c * (b - a) * mean_decay (rate * (b - a))).
Proof.
  unfold mean_decay. destruct Req_EM_T as [[-> | H]%Rmult_integral | H].
  - replace (c * _ * 1) with ((b - a) * c) by ring.
    refine (is_RInt_ext _ _ _ _ _ _ (is_RInt_const a b c)).
    intros t _. now rewrite Rmult_0_l, Ropp_0, exp_0, Rmult_1_r.
  - rewrite H, Rmult_0_r, Rmult_0_l. replace b with a by lra. exact (is_RInt_point _ a).
  - apply Rmult_neq_0_reg in H as [Hrate Hwidth].
    set (G t := - c / rate * exp (- (rate * (t - a)))).
    replace (c * _ * _) with (G b - G a).
    + apply (is_RInt_derive G); intros t _.
      * unfold G. auto_derive; [trivial | unfold Rminus; now field].
      * apply (ex_derive_continuous (V := R_NormedModule)). now auto_derive.
    + unfold G. rewrite (Rminus_diag_eq a a), Rmult_0_r, Ropp_0, exp_0 by trivial. now field.
Qed.

Lemma square_integral c d slope a b :
  is_RInt (fun t => c * ((d + slope * (t - a)) * (d + slope * (t - a)))) a b
    (let e := d + slope * (b - a) in c * (b - a) * (d * d + d * e + e * e) / 3).
Proof.
  set (G t := let e := d + slope * (t - a) in c * (t - a) * (d * d + d * e + e * e) / 3).
  change (let e := _ in _) with (G b). replace (G b) with (G b - G a) by (unfold G; field).
  apply (is_RInt_derive G); intros t _.
  - unfold G. auto_derive; [trivial | field].
  - apply (ex_derive_continuous (V := R_NormedModule)). now auto_derive.
Qed.

(* On [a, b], z is an integral of g. *)
Definition has_slope (z g : R -> R) a b := forall t, a <= t <= b -> is_RInt g a t (z t - z a).

Lemma has_slope_split z g a m b s : has_slope z g a b -> a <= m <= b ->
  (forall t, a < t < m -> g t = s) ->
  (forall t, a <= t <= m -> z t = z a + s * (t - a)) /\ has_slope z g m b.
Proof.
  intros Hz Hm Hg. split; intros t Ht.
  - assert (Hlevel : is_RInt g a t ((t - a) * s)).
    { apply is_RInt_level; [lra |]. intros. apply Hg. lra. }
    apply (is_RInt_unique g) in Hlevel.
    rewrite (is_RInt_unique _ _ _ _ (Hz t ltac:(lra))) in Hlevel. lra.
  - replace (z t - z m) with (- (z m - z a) + (z t - z a)) by ring.
    exact (is_RInt_Chasles _ _ _ _ _ _ (is_RInt_swap _ _ _ _ (Hz m Hm)) (Hz t ltac:(lra))).
Qed.

Lemma has_slope_RInt c (g : R -> R) a b :
  ex_RInt g a b -> has_slope (fun t => c + RInt g a t) g a b.
Proof.
  intros Hg t Ht. rewrite RInt_point.
  replace (_ - _) with (RInt g a t) by (unfold zero; simpl; lra).
  exact (RInt_correct g _ _ (ex_RInt_Chasles_1 g _ _ _ Ht Hg)).
Qed.

Definition encloses_integral X (g : R -> R) a b := ex_RInt g a b /\ encloses X (RInt g a b).

Record segment := { Width : I.type; Level : I.type; Slope : I.type }.

(* The segments run from a to b, and hold the values of f and of the slope g. *)
Inductive describes (f g : R -> R) : list segment -> R -> R -> Prop :=
| describes_nil a : describes f g [] a a
| describes_cons W V S later a m b v s :
    a <= m -> (forall t, a < t < m -> f t = v) -> (forall t, a < t < m -> g t = s) ->
    encloses W (m - a) -> encloses V v -> encloses S s -> describes f g later m b ->
    describes f g (Build_segment W V S :: later) a b.

Lemma describes_ordered f g segments a b : describes f g segments a b -> a <= b.
Proof. induction 1; lra. Qed.

Lemma describes_app f g first second a m b :
  describes f g first a m -> describes f g second m b -> describes f g (first ++ second) a b.
Proof. induction 1; intros; [trivial | econstructor; eauto]. Qed.

Lemma describes_integrable f g segments a b : describes f g segments a b -> ex_RInt g a b.
Proof.
  induction 1 as [| ? ? ? ? a m b v s Ham _ Hg _ _ _ _ IH]; [apply ex_RInt_point |].
  apply (ex_RInt_Chasles g a m b); [eexists; eapply is_RInt_level; eauto | exact IH].
Qed.

Section Segments.
  Context {precision : Precision}.

  (* [Op] computes the function [op] on intervals. *)
  Definition extends Op (op : R -> R) := forall X x, encloses X x -> encloses (Op X) (op x).

  Fixpoint segments_of (Slope_at : I.type -> I.type) (a : Q) (pieces : list (Q * Q)) :=
    match pieces with
    | [] => []
    | (m, v) :: later =>
        let V := rational v in
        Build_segment (rational m - rational a)%I V (Slope_at V) :: segments_of Slope_at m later
    end.

  Lemma segments_of_describes f g Slope_at slope_at pieces : extends Slope_at slope_at ->
    forall (a : Q) b, tiles f pieces a b -> (forall t, a < t < b -> g t = slope_at (f t)) ->
    describes f g (segments_of Slope_at a pieces) a b.
  Proof.
    intros Hslope. induction pieces as [| [m v] later IH]; intros a b H Hg.
    - rewrite H. constructor.
    - destruct H as (Ham & Hv & H). assert (Hmb := tiles_ordered _ _ _ _ H).
      apply (describes_cons _ _ _ _ _ _ a m b v (slope_at v)); trivial.
      + intros t Ht. rewrite Hg, Hv; lra.
      + enclose.
      + enclose.
      + apply Hslope. enclose.
      + apply (IH _ _ H). intros. apply Hg. lra.
  Qed.

  Lemma encloses_integral_nil g a : encloses_integral (#0)%I g a a.
  Proof. split; [apply ex_RInt_point | rewrite RInt_point; apply encloses_integer]. Qed.

  Lemma encloses_integral_cons (g : R -> R) a m b u U X :
    is_RInt g a m u -> encloses U u -> encloses_integral X g m b ->
    encloses_integral (U + X)%I g a b.
  Proof.
    intros Hu HU [Hg HX]. assert (H := is_RInt_Chasles _ _ _ _ _ _ Hu (RInt_correct g _ _ Hg)).
    split; [eexists; exact H |]. rewrite (is_RInt_unique _ _ _ _ H). now apply encloses_add.
  Qed.

  (* The quotient is useless at a zero or tiny x, which is where the two ends are close. *)
  Definition Mean_decay X Decay := I.meet ((#1 - Decay) / X)%I (I.join Decay (#1)%I).

  Lemma encloses_mean_decay X Decay x :
    encloses X x -> encloses Decay (exp (- x)) -> encloses (Mean_decay X Decay) (mean_decay x).
  Proof.
    intros HX HDecay. apply encloses_meet.
    - apply (encloses_quotient _ _ (1 - exp (- x)) x); enclose.
      unfold mean_decay. now destruct Req_EM_T.
    - apply (encloses_between _ _ (exp (- x)) 1); enclose. apply mean_decay_between.
  Qed.

  Variable Weight : I.type -> I.type.

  (* The integral of weight (f t) * exp (- y t - (1 - y) z t). E is that exponential at a. *)
  Fixpoint Exp_integral (Y E : I.type) (segments : list segment) :=
    match segments with
    | [] => (#0)%I
    | Build_segment W V Z' :: later =>
        let X := ((Y + (#1 - Y) * Z') * W)%I in
        let Decay := Exp (- X)%I in
        (Weight V * E * W * Mean_decay X Decay + Exp_integral Y (E * Decay) later)%I
    end.

  (* The integral of weight (f t) * (z t - t)^2. D is z a - a. *)
  Fixpoint Square_integral (D : I.type) (segments : list segment) :=
    match segments with
    | [] => (#0)%I
    | Build_segment W V Z' :: later =>
        let D' := (D + (Z' - #1) * W)%I in
        (Weight V * W * (D * D + D * D' + D' * D') / #3 + Square_integral D' later)%I
    end.

  Variables (weight f g z : R -> R).
  Hypothesis HWeight : extends Weight weight.

  Lemma Exp_integral_correct Y y segments a b : encloses Y y ->
    describes f g segments a b -> has_slope z g a b ->
    forall E, encloses E (exp (- y * a - (1 - y) * z a)) ->
    encloses_integral (Exp_integral Y E segments)
      (fun t => weight (f t) * exp (- y * t - (1 - y) * z t)) a b.
  Proof.
    intros HY. induction 1 as [| W V S later a m b v s Ham Hf Hg HW HV%HWeight HS Hlater IH];
      intros Hz E HE; [apply encloses_integral_nil |].
    apply describes_ordered in Hlater.
    destruct (has_slope_split z g a m b s) as [Hline Hz']; auto.
    set (rate := y + (1 - y) * s). set (start := exp (- y * a - _)) in HE.
    assert (Hdecay : forall t, a <= t <= m ->
      exp (- y * t - (1 - y) * z t) = start * exp (- (rate * (t - a)))).
    { intros t Ht. unfold start, rate. rewrite <- exp_plus, (Hline t Ht). f_equal. ring. }
    cbn [Exp_integral]. eapply (encloses_integral_cons _ a m b).
    - refine (is_RInt_inside _ _ _ _ _ Ham _ (decay_integral (weight v * start) rate a m)).
      intros t Ht. rewrite Hf, Hdecay by lra. ring.
    - unfold rate. enclose. apply encloses_mean_decay; enclose.
    - apply (IH Hz'). rewrite Hdecay by lra. unfold rate. enclose.
  Qed.

  Lemma Square_integral_correct segments a b :
    describes f g segments a b -> has_slope z g a b -> forall D, encloses D (z a - a) ->
    encloses_integral (Square_integral D segments)
      (fun t => weight (f t) * ((z t - t) * (z t - t))) a b.
  Proof.
    induction 1 as [| W V S later a m b v s Ham Hf Hg HW HV%HWeight HS Hlater IH];
      intros Hz D HD; [apply encloses_integral_nil |].
    apply describes_ordered in Hlater.
    destruct (has_slope_split z g a m b s) as [Hline Hz']; auto.
    cbn [Square_integral]. eapply (encloses_integral_cons _ a m b).
    - refine (is_RInt_inside _ _ _ _ _ Ham _ (square_integral (weight v) (z a - a) (s - 1) a m)).
      intros t Ht. rewrite Hf, (Hline t) by lra. ring.
    - cbv zeta. enclose.
    - apply (IH Hz'). replace (z m - m) with (z a - a + (s - 1) * (m - a)); [enclose |].
      rewrite (Hline m); lra.
  Qed.
End Segments.
