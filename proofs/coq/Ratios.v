(* The check of r1 and r2, for any z whose slope after t_star is constant on given segments. *)

From Coq Require Import Reals QArith List Lra.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Definitions Arithmetic Steps Chord Segments.
Open Scope R_scope.

Lemma has_slope_nonnegative z g a b t : has_slope z g a b -> 0 <= z a ->
  (forall s, a < s < b -> 0 <= g s) -> a <= t <= b -> 0 <= z t.
Proof.
  intros Hz Ha Hg Ht. assert (0 <= z t - z a); [| lra].
  apply (is_RInt_ge_0 g a t); [lra | auto |]. intros. apply Hg. lra.
Qed.

Lemma F_0 f : F f 0 = 0.
Proof. exact (RInt_point 0 f). Qed.

Lemma F_slope f pieces (a : Q) b : ex_RInt f 0 a -> tiles f pieces a b -> has_slope (F f) f a b.
Proof.
  intros Hbefore H%area_correct t Ht.
  assert (Hafter : ex_RInt f a t) by exact (ex_RInt_Chasles_1 f _ _ _ Ht (ex_intro _ _ H)).
  replace (F f t - F f a) with (RInt f a t); [exact (RInt_correct f _ _ Hafter) |].
  unfold F. rewrite <- (RInt_Chasles f 0 a t) by trivial. unfold plus. simpl. lra.
Qed.

Section Ratios.
  Context {precision : Precision}.

  Lemma sags_integral Weight weight f g z segments a b :
    extends Weight weight -> describes f g segments a b -> has_slope z g a b -> 0 <= a ->
    (forall t, a < t < b -> 0 <= weight (f t) /\ 0 <= z t) ->
    sags_at_most (RInt (fun t => weight (f t) * ((z t - t) * (z t - t))) a b)
      (fun y => RInt (fun t => weight (f t) * exp (- y * t - (1 - y) * z t)) a b).
  Proof.
    intros HWeight Hsegments Hz Ha Hsigns. apply sags_RInt.
    - exact (describes_ordered _ _ _ _ _ Hsegments).
    - apply (Square_integral_correct _ _ _ _ _ HWeight _ _ _ Hsegments Hz _ (encloses_all _)).
    - intros y. apply (Exp_integral_correct _ _ _ _ _ HWeight _ y _ _ _ (encloses_all _)
                         Hsegments Hz _ (encloses_all _)).
    - intros t Ht. destruct (Hsigns t Ht). apply sags_exp; lra.
  Qed.

  Variables (depth : nat) (t_star bound : Q) (early late : list (Q * Q)).
  Variable late_segments : list segment.

  (* Whether bound <= the integral of weight (f t) * E(t, y), less C * B(t_star, y), for all y. *)
  Definition check_ratio Weight C :=
    let T := rational t_star in
    let FT := rational (area 0 early) in
    let early_segments := segments_of (fun V => V) 0 early in
    check_range
      (Square_integral Weight (#0) early_segments + Square_integral Weight (FT - T) late_segments)%I
      (rational bound)
      (fun Y => Exp_integral Weight Y (#1) early_segments
                + Exp_integral Weight Y (Exp (- Y * T - (#1 - Y) * FT)) late_segments
                - Exp (- Y * T - (#2 - Y) * FT) * C)%I
      depth.

  (* The integral of (f t - 1) * exp (- 2 (t - t_star)). *)
  Definition Subtracted :=
    Exp_integral (fun V => V - #1)%I (#0)%I (#1)%I (segments_of (fun _ => #2)%I t_star late).

  Definition check_ratios :=
    if check_ratio (fun _ => #1)%I (#0)%I then check_ratio (fun V => V) Subtracted else false.

  Variables f g z : R -> R.
  Hypotheses (Hf : is_activation f) (Hthreshold : is_threshold f t_star).
  Hypotheses (Hearly : tiles f early 0%Q t_star) (Hlate : tiles f late t_star 1).
  Hypothesis Hsegments : describes f g late_segments t_star 1.
  Hypotheses (Hz : has_slope z g t_star 1) (Hstart : z t_star = F f t_star).
  Hypothesis Hg : forall t, t_star < t < 1 -> 0 <= g t.

  Lemma check_ratio_sound Weight weight C c y :
    extends Weight weight -> (forall v, 0 <= v -> 0 <= weight v) -> encloses C c -> 0 <= c ->
    check_ratio Weight C = true -> 0 <= y <= y_star ->
    bound <= RInt (fun t => weight (f t) * exp (- y * t - (1 - y) * F f t)) 0 t_star
             + RInt (fun t => weight (f t) * exp (- y * t - (1 - y) * z t)) t_star 1
             - exp (- y * t_star - (2 - y) * F f t_star) * c.
  Proof.
    intros HWeight Hweight HC Hc. destruct Hthreshold as [Ht _]. destruct Hf as [Hrange _].
    assert (Hdescribes := segments_of_describes f f _ _ early (fun _ _ H => H) _ _ Hearly
                            (fun _ _ => eq_refl)).
    assert (Harea := area_correct _ _ _ _ Hearly).
    assert (HF := fun H => F_slope _ _ _ _ H Hearly).
    rewrite Q2R_integer in Hdescribes, Harea, HF. specialize (HF (ex_RInt_point _ _)).
    assert (HFT : encloses (rational (area 0 early)) (F f t_star)).
    { unfold F. rewrite (is_RInt_unique _ _ _ _ Harea). enclose. }
    unfold check_ratio. set (FT := rational (area 0 early)) in *. set (T := rational t_star).
    assert (HT : encloses T t_star) by apply encloses_rational.
    assert (HF_nonnegative : forall t, 0 <= t <= t_star -> 0 <= F f t).
    { intros t. apply (has_slope_nonnegative _ _ _ _ _ HF); [rewrite F_0; lra |].
      intros. apply Hrange. lra. }
    assert (Hz_nonnegative : forall t, t_star <= t <= 1 -> 0 <= z t).
    { intros t. apply (has_slope_nonnegative _ _ _ _ _ Hz); trivial.
      rewrite Hstart. apply HF_nonnegative. lra. }
    destruct (Square_integral_correct _ _ _ _ _ HWeight _ _ _ Hdescribes HF (#0)%I) as [_ HM].
    { rewrite F_0, Rminus_0_r. enclose. }
    destruct (Square_integral_correct _ _ _ _ _ HWeight _ _ _ Hsegments Hz (FT - T)%I) as [_ HN].
    { rewrite Hstart. enclose. }
    intros Hcheck. revert y.
    refine (fun y => check_range_sound _ _ _ _ bound _
      (sags_difference _ _ _ _ c t_star (F f t_star)
         (sags_integral _ _ _ _ _ _ _ _ HWeight Hdescribes HF _ _)
         (sags_integral _ _ _ _ _ _ _ _ HWeight Hsegments Hz _ _) Hc) _ _ _ _ y Hcheck); try lra.
    - intros t ?. split; [apply Hweight, Hrange | apply HF_nonnegative]; lra.
    - intros t ?. split; [apply Hweight, Hrange | apply Hz_nonnegative]; lra.
    - enclose.
    - enclose.
    - clear y. intros Y y HY. enclose.
      + apply (Exp_integral_correct _ _ _ _ _ HWeight _ _ _ _ _ HY Hdescribes HF).
        rewrite F_0, !Rmult_0_r, Rminus_0_r, exp_0. enclose.
      + apply (Exp_integral_correct _ _ _ _ _ HWeight _ _ _ _ _ HY Hsegments Hz).
        rewrite Hstart. enclose.
  Qed.

  Lemma Subtracted_correct : exists c, encloses Subtracted c /\ 0 <= c /\ forall u,
    RInt (fun t => (f t - 1) * exp (u - 2 * (t - t_star))) t_star 1 = exp u * c.
  Proof.
    destruct Hthreshold as (Ht & _ & Habove).
    destruct (Exp_integral_correct (fun V => V - #1)%I (fun v => v - 1) f (fun _ => 2)
                (fun t => 2 * (t - t_star)))
      with (Y := (#0)%I) (y := 0) (segments := segments_of (fun _ => #2)%I t_star late)
           (a := Q2R t_star) (b := 1) (E := (#1)%I) as [Hintegrable Hc].
    - intros V v HV. enclose.
    - enclose.
    - apply segments_of_describes with (fun _ => 2); trivial. intros ? ? _. enclose.
    - intros t ?. replace (_ - _) with ((t - t_star) * 2) by ring. now apply is_RInt_level.
    - replace (_ - _) with 0 by ring. rewrite exp_0. enclose.
    - eexists. split; [exact Hc | split].
      + apply RInt_ge_0; [lra | trivial |]. intros t ?.
        apply Rmult_le_pos; [generalize (Habove t); lra | left; apply exp_pos].
      + intros u. apply is_RInt_unique.
        refine (is_RInt_inside _ _ _ _ _ (proj2 Ht) _
                  (is_RInt_scal _ _ _ (exp u) _ (RInt_correct _ _ _ Hintegrable))).
        intros t _. replace (u - _) with (u + (- 0 * t - (1 - 0) * (2 * (t - t_star)))) by ring.
        rewrite exp_plus. change (scal ?a ?b) with (a * b). ring.
  Qed.

  Theorem check_ratios_sound y : check_ratios = true -> 0 <= y <= y_star ->
    bound <= r1 f t_star z y /\ bound <= r2 f t_star z y.
  Proof.
    unfold check_ratios. destruct (check_ratio _ (#0)%I) eqn:First; [| discriminate].
    intros Second Hy. split.
    - eapply Rle_trans.
      + apply (check_ratio_sound _ (fun _ => 1) _ 0 y) with (5 := First); trivial;
          unfold extends; intros; enclose; lra.
      + rewrite Rmult_0_r, Rminus_0_r. right. unfold r1.
        f_equal; apply RInt_ext; intros; apply Rmult_1_l.
    - destruct Subtracted_correct as (c & HC & Hc & Hfactor). unfold r2. rewrite Hfactor.
      exact (check_ratio_sound _ _ _ c y (fun _ _ H => H) (fun _ H => H) HC Hc Second Hy).
  Qed.
End Ratios.
