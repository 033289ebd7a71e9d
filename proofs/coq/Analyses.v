(* The two theorems that a certificate applies: if a computation says true, the claim holds. *)

From Coq Require Import Reals QArith Qreals List Lra Lia Psatz.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Definitions Arithmetic Steps Chord Segments Ratios.
Import ListNotations.
Open Scope R_scope.

Lemma F_nonnegative f t : is_activation f -> ex_RInt f 0 1 -> 0 <= t <= 1 -> 0 <= F f t.
Proof.
  intros [Hrange _] Hf Ht. apply RInt_ge_0; [lra | exact (ex_RInt_Chasles_1 f _ _ _ Ht Hf) |].
  intros. apply Hrange. lra.
Qed.

Lemma F_area f pieces b : tiles f pieces 0%Q b -> ex_RInt f 0 b /\ F f b = area 0 pieces.
Proof.
  intros H%area_correct. rewrite Q2R_integer in H.
  split; [eexists; exact H | exact (is_RInt_unique _ _ _ _ H)].
Qed.

Lemma slope_nonnegative v u : 0 <= v -> 0 <= u -> 0 <= 1 + (v - 1) * (1 - exp (- u)).
Proof. intros. generalize (exp_pos (- u)) (exp_at_most_1 (- u)). nra. Qed.

Section Paper.
  Context {precision : Precision}.

  Definition Slope_with Q_ V := (#1 + (V - #1) * (#1 - Q_))%I.

  Lemma Slope_with_correct Q_ q :
    encloses Q_ q -> extends (Slope_with Q_) (fun v => 1 + (v - 1) * (1 - q)).
  Proof. intros Hq V v Hv. unfold Slope_with. enclose. Qed.

  Definition check_paper depth pieces t_star bound :=
    let F1 := area 0 pieces in
    let (early, late) := cut t_star pieces in
    if (check_function t_star pieces && at_most 1 F1)%bool then
      check_ratios depth t_star bound early late
        (segments_of (Slope_with (Exp (- rational F1)%I)) t_star late)
    else false.
End Paper.

Theorem paper_sound bits depth pieces (t_star bound : Q) :
  @check_paper (with_bits bits) depth pieces t_star bound = true ->
  let f := step pieces in
  is_activation f /\ is_threshold f t_star /\ 1 <= F f 1 /\
  forall y, 0 <= y <= 1 - ln 2 ->
    bound <= r1 f t_star (z_paper f t_star) y /\ bound <= r2 f t_star (z_paper f t_star) y.
Proof.
  generalize (with_bits bits). intros precision Hcheck f. unfold check_paper in Hcheck.
  rewrite (surjective_pairing (cut _ _)) in Hcheck.
  destruct (check_function _ _) eqn:Hfunction; [| discriminate].
  destruct (at_most_spec 1 (area 0 pieces)) as [HF1 |]; [| discriminate].
  apply check_function_sound in Hfunction as (Hf & Hthreshold & Htiles). fold f in Hf, Htiles.
  assert (Ht := proj1 Hthreshold). destruct (cut_tiles _ t_star _ _ _ Htiles Ht) as [Hearly Hlate].
  rewrite <- (Q2R_integer 0) in Htiles, Hearly. destruct (F_area _ _ _ Htiles) as [_ Harea].
  rewrite Q2R_integer, <- Harea in HF1. repeat (split; [assumption |]). intros y.
  set (q := exp (- F f 1)).
  refine (check_ratios_sound _ _ _ _ _ _ f (fun t => 1 + (f t - 1) * (1 - q)) _
            Hf Hthreshold Hearly Hlate _ _ _ _ y Hcheck).
  - eapply segments_of_describes; [apply (Slope_with_correct _ q) | trivial | trivial].
    unfold q. rewrite Harea. enclose.
  - intros t Hlater.
    assert (HF := F_slope _ _ _ _ (proj1 (F_area _ _ _ Hearly)) Hlate t Hlater).
    replace (z_paper _ _ t - _) with ((1 - q) * (F f t - F f t_star) + (t - t_star) * q)
      by (unfold z_paper, q; ring).
    refine (is_RInt_inside _ _ _ _ _ (proj1 Hlater) _
              (is_RInt_plus _ _ _ _ _ _ (is_RInt_scal _ _ _ _ _ HF) (is_RInt_const _ _ q))).
    intros s _. change (plus (scal ?a ?b) ?c) with (a * b + c). ring.
  - unfold z_paper. ring.
  - intros t ?. apply slope_nonnegative; [apply Hf |]; lra.
Qed.

Section Sharp.
  Context {precision : Precision}.
  Variables (N : positive) (t_star : Q).

  (* Where slice k ends. Written so that no two long numbers are multiplied. *)
  Definition edge (k : Z) : Q := (t_star * Qmake (Zpos N - k) N + Qmake k N)%Q.

  (* The segments of the [count] slices after slice k. FA is F at the end of slice k.
     Y_ is y_star, passed in so that its logarithm is computed once. *)
  Fixpoint sliced (Y_ : I.type) (count : nat) (k : Z) (FA : I.type) (pieces : list (Q * Q)) :=
    match count with
    | O => []
    | S count =>
        let a := edge k in
        let e := edge (k + 1) in
        let (inside, after) := cut e pieces in
        let FE := (FA + rational (area a inside))%I in
        let Q_ := Exp (- Max FE (Y_ * rational e + (#1 - Y_) * FE))%I in
        segments_of (Slope_with Q_) a inside ++ sliced Y_ count (k + 1) FE after
    end.

  Definition check_sharp depth pieces bound :=
    let (early, late) := cut t_star pieces in
    if check_function t_star pieces then
      check_ratios depth t_star bound early late
        (sliced Y_star (Pos.to_nat N) 0 (rational (area 0 early)) late)
    else false.

  Notation n := (IZR (Zpos N)).

  Lemma n_positive : 0 < n.
  Proof. now apply IZR_lt. Qed.

  Lemma edge_real k : Q2R (edge k) = t_star + (1 - t_star) * IZR k / n.
  Proof.
    unfold edge. rewrite Q2R_plus, Q2R_mult. unfold Q2R at 2 3. cbn [Qnum Qden].
    rewrite minus_IZR. field. generalize n_positive. lra.
  Qed.

  Hypothesis Ht : 0 <= t_star <= 1.

  Lemma edge_monotone j k : (j <= k)%Z -> edge j <= edge k.
  Proof.
    intros H%IZR_le. rewrite !edge_real. apply Rplus_le_compat_l, Rmult_le_compat_r; [| nra].
    left. apply Rinv_0_lt_compat, n_positive.
  Qed.

  Lemma edge_0 : Q2R (edge 0) = t_star.
  Proof. rewrite edge_real. lra. Qed.

  Lemma edge_N : Q2R (edge (Zpos N)) = 1.
  Proof. rewrite edge_real. field. generalize n_positive. lra. Qed.

  Lemma slice_end_edge k t : edge k < t < edge (k + 1) -> slice_end t_star n t = edge (k + 1).
  Proof.
    rewrite !edge_real, plus_IZR. intros Hk. assert (Hn := n_positive).
    destruct (Req_dec t_star 1) as [H | H]; [rewrite H in Hk; lra |].
    unfold slice_end. set (x := n * _ / _). set (width := (1 - t_star) / n).
    assert (0 < width) by (apply Rdiv_lt_0_compat; lra).
    assert (t = t_star + width * x) by (unfold width, x; field; lra).
    assert (width * IZR k < width * x < width * (IZR k + 1)) by (unfold width in *; lra).
    rewrite <- (tech_up x (k + 1)); rewrite plus_IZR; [trivial | nra | nra].
  Qed.

  Variable f : R -> R.
  Hypothesis Hintegrable : ex_RInt f 0 1.

  Definition sharp_slope t := 1 + (f t - 1) * (1 - q_sharp f (slice_end t_star n t)).

  Lemma sliced_describes count : forall k FA pieces,
    (0 <= k)%Z -> (k + Z.of_nat count = Zpos N)%Z ->
    tiles f pieces (edge k) 1 -> encloses FA (F f (edge k)) ->
    describes f sharp_slope (sliced Y_star count k FA pieces) (edge k) 1.
  Proof.
    induction count as [| count IH]; intros k FA pieces Hk Hcount Htiles HFA.
    - replace k with (Zpos N) by lia. rewrite edge_N. constructor.
    - assert (Hedges : 0 <= edge k /\ edge k <= edge (k + 1) <= 1).
      { generalize (edge_monotone 0 k Hk) (edge_monotone k (k + 1) ltac:(lia))
          (edge_monotone (k + 1) (Zpos N) ltac:(lia)). rewrite edge_0, edge_N. lra. }
      destruct (cut_tiles _ _ _ _ _ Htiles (proj2 Hedges)) as [Hinside Hafter].
      cbn [sliced]. destruct (cut _ pieces) as [inside after]. cbn [fst snd] in *.
      set (FE := (FA + _)%I). assert (HFE : encloses FE (F f (edge (k + 1)))).
      { replace (F f _) with (F f (edge k) + area (edge k) inside); [unfold FE; enclose |].
        symmetry. apply is_RInt_unique.
        refine (is_RInt_Chasles _ _ _ _ _ _ (RInt_correct f _ _ _) (area_correct _ _ _ _ Hinside)).
        apply (ex_RInt_Chasles_1 f 0 _ 1); [lra | trivial]. }
      apply describes_app with (edge (k + 1)); [| apply IH; trivial; lia].
      eapply segments_of_describes;
        [apply (Slope_with_correct _ (q_sharp f (edge (k + 1)))) | trivial |].
      + unfold q_sharp. enclose.
      + intros t Hslice. unfold sharp_slope. now rewrite (slice_end_edge k).
  Qed.

  Lemma sharp_slope_nonnegative t : is_activation f -> t_star < t < 1 -> 0 <= sharp_slope t.
  Proof.
    intros Hf Hlate. apply slope_nonnegative; [apply Hf; lra |].
    apply Rle_trans with (2 := Rmax_l _ _), F_nonnegative; trivial.
    unfold slice_end. rewrite <- edge_real. set (x := n * _ / _). assert (Hn := n_positive).
    assert (x * (1 - t_star) = n * (t - t_star)) by (unfold x; field; lra).
    assert (0 < x < n) by nra. destruct (archimed x).
    assert (0 < up x)%Z by (apply lt_IZR; lra).
    assert (up x < Zpos N + 1)%Z by (apply lt_IZR; rewrite plus_IZR; lra).
    generalize (edge_monotone 0 (up x) ltac:(lia)) (edge_monotone (up x) (Zpos N) ltac:(lia)).
    rewrite edge_0, edge_N. lra.
  Qed.
End Sharp.

Theorem sharp_sound bits depth N pieces (t_star bound : Q) :
  @check_sharp (with_bits bits) N t_star depth pieces bound = true ->
  let f := step pieces in
  let z := z_sharp f t_star (IZR (Zpos N)) in
  is_activation f /\ is_threshold f t_star /\
  forall y, 0 <= y <= 1 - ln 2 -> bound <= r1 f t_star z y /\ bound <= r2 f t_star z y.
Proof.
  generalize (with_bits bits). intros precision Hcheck f z. unfold check_sharp in Hcheck.
  rewrite (surjective_pairing (cut _ _)) in Hcheck.
  destruct (check_function _ _) eqn:Hfunction; [| discriminate].
  apply check_function_sound in Hfunction as (Hf & Hthreshold & Htiles). fold f in Hf, Htiles.
  assert (Ht := proj1 Hthreshold). destruct (cut_tiles _ t_star _ _ _ Htiles Ht) as [Hearly Hlate].
  rewrite <- (Q2R_integer 0) in Htiles, Hearly. destruct (F_area _ _ _ Htiles) as [Hintegrable _].
  repeat (split; [assumption |]). intros y.
  assert (Hsegments := sliced_describes N t_star Ht f Hintegrable (Pos.to_nat N) 0
                         (rational (area 0 (fst (cut t_star pieces)))) (snd (cut t_star pieces))
                         (Z.le_refl 0) (positive_nat_Z N)).
  rewrite edge_0, (proj2 (F_area _ _ _ Hearly)) in Hsegments.
  specialize (Hsegments Hlate (encloses_rational _)).
  refine (check_ratios_sound _ _ _ _ _ _ f _ z Hf Hthreshold Hearly Hlate Hsegments _ _ _ y Hcheck).
  - apply has_slope_RInt, (describes_integrable _ _ _ _ _ Hsegments).
  - unfold z, z_sharp. rewrite RInt_point. apply Rplus_0_r.
  - intros t. now apply sharp_slope_nonnegative.
Qed.
