(* From values of r at a few points to a bound on a whole interval. *)

From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Definitions Arithmetic.
Open Scope R_scope.

(* What r'' <= M on [0, 1] implies: r sags below no chord by more than a parabola. *)
Definition sags_at_most (M : R) (r : R -> R) :=
  forall a b k, 0 <= a <= 1 -> 0 <= b <= 1 -> 0 <= k <= 1 ->
  (1 - k) * r a + k * r b - k * (1 - k) * (b - a) * (b - a) / 2 * M <= r ((1 - k) * a + k * b).

Lemma exp_above_tangent u v : exp u * (1 + (v - u)) <= exp v.
Proof.
  replace (exp v) with (exp u * exp (v - u)) by (rewrite <- exp_plus; f_equal; ring).
  apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le].
Qed.

Lemma exp_at_most_1 u : u <= 0 -> exp u <= 1.
Proof. generalize (exp_above_tangent u 0) (exp_pos u). rewrite exp_0. nra. Qed.

Lemma exp_below_parabola u v : u <= 0 -> v <= 0 ->
  exp v <= exp u * (1 + (v - u)) + (v - u) * (v - u) / 2.
Proof.
  intros Hu Hv.
  destruct (MVT_gen (fun x => exp x - exp u * (x - u) - (x - u) * (x - u) / 2) u v
                    (fun x => exp x - exp u - (x - u))) as (c & Hc & Hmean).
  - intros x _. auto_derive; [trivial | field].
  - intros x _. reg.
  - unfold Rmin, Rmax in Hc. destruct Rle_dec.
    + assert (exp c - exp u <= c - u); [| nra].
      generalize (exp_above_tangent c u) (exp_at_most_1 c ltac:(lra)). nra.
    + assert (exp u - exp c <= u - c); [| nra].
      generalize (exp_above_tangent u c) (exp_at_most_1 u Hu). nra.
Qed.

Lemma sags_exp w t z : 0 <= w -> 0 <= t -> 0 <= z ->
  sags_at_most (w * ((z - t) * (z - t))) (fun y => w * exp (- y * t - (1 - y) * z)).
Proof.
  intros Hw Ht Hz a b k Ha Hb Hk.
  set (u := - a * t - (1 - a) * z). set (v := - b * t - (1 - b) * z).
  set (m := - _ * t - _). assert (Hm : m = (1 - k) * u + k * v) by (unfold m, u, v; ring).
  assert (u <= 0 /\ v <= 0) as [Hu Hv] by (unfold u, v; nra). assert (Hm0 : m <= 0) by nra.
  assert (Pu := Rmult_le_compat_l (w * (1 - k)) _ _ ltac:(nra) (exp_below_parabola m u Hm0 Hu)).
  assert (Pv := Rmult_le_compat_l (w * k) _ _ ltac:(nra) (exp_below_parabola m v Hm0 Hv)).
  revert Pu Pv. generalize (exp m) (exp u) (exp v). unfold m, u, v. intros. lra.
Qed.

(* Subtracting a convex term adds no sag. *)
Lemma sags_difference M N r s C u v : sags_at_most M r -> sags_at_most N s -> 0 <= C ->
  sags_at_most (M + N) (fun y => r y + s y - exp (- y * u - (2 - y) * v) * C).
Proof.
  intros Hr Hs HC a b k Ha Hb Hk. specialize (Hr a b k Ha Hb Hk). specialize (Hs a b k Ha Hb Hk).
  set (xa := - a * u - _). set (xb := - b * u - _). set (m := - _ * u - _).
  assert (Ta := Rmult_le_compat_l (C * (1 - k)) _ _ ltac:(nra) (exp_above_tangent m xa)).
  assert (Tb := Rmult_le_compat_l (C * k) _ _ ltac:(nra) (exp_above_tangent m xb)).
  revert Ta Tb. generalize (exp m) (exp xa) (exp xb). unfold m, xa, xb. intros. lra.
Qed.

Lemma sags_RInt (M : R -> R) (r : R -> R -> R) s e : s <= e ->
  ex_RInt M s e -> (forall y, ex_RInt (r y) s e) ->
  (forall t, s < t < e -> sags_at_most (M t) (fun y => r y t)) ->
  sags_at_most (RInt M s e) (fun y => RInt (r y) s e).
Proof.
  intros Hse HM Hr H a b k Ha Hb Hk.
  assert (Ir := fun y => RInt_correct (r y) _ _ (Hr y)). apply (RInt_correct M) in HM.
  refine (is_RInt_le _ _ _ _ _ _ Hse _ (Ir _) (fun t Ht => H t Ht a b k Ha Hb Hk)).
  exact (is_RInt_minus _ _ _ _ _ _
          (is_RInt_plus _ _ _ _ _ _ (is_RInt_scal _ _ _ _ _ (Ir a)) (is_RInt_scal _ _ _ _ _ (Ir b)))
          (is_RInt_scal _ _ _ _ _ HM)).
Qed.

(* The three conditions are the Bernstein coefficients of the chord less its parabola. *)
Lemma cell_bound M r bound a b y : sags_at_most M r -> 0 <= a -> b <= 1 -> a <= y <= b ->
  0 <= r a - bound -> 0 <= r b - bound ->
  0 <= (r a - bound) + (r b - bound) - (b - a) * (b - a) / 2 * M -> bound <= r y.
Proof.
  intros Hr Ha Hb Hy Hleft Hright Hmiddle.
  destruct (Req_dec a b); [replace y with a; lra |].
  set (k := (y - a) / (b - a)).
  assert (Hk : y = (1 - k) * a + k * b) by (unfold k; field; lra). assert (0 <= k <= 1) by nra.
  rewrite Hk. eapply Rle_trans; [| apply Hr; lra]. clearbody k.
  apply (Rmult_le_pos ((1 - k) * (1 - k))) in Hleft; [| nra].
  apply (Rmult_le_pos (k * k)) in Hright; [| nra].
  apply (Rmult_le_pos (k * (1 - k))) in Hmiddle; [lra | nra].
Qed.

Lemma y_star_range : 0 <= y_star <= 1.
Proof.
  unfold y_star. generalize ln_lt_2 (exp_ineq1_le (ln 2)). rewrite exp_ln; lra.
Qed.

Section Bisection.
  Context {precision : Precision}.
  Variables (Sag Bound : I.type) (Ratio : I.type -> I.type).

  (* The excesses are r - bound at A and at B. Nested [if]s stop at the first failure. *)
  Fixpoint bisect (depth : nat) (A B Excess_A Excess_B : I.type) : bool :=
    if (nonnegative Excess_A && nonnegative Excess_B)%bool then
      if nonnegative (Excess_A + Excess_B - (B - A) * (B - A) / #2 * Sag)%I then true
      else match depth with
        | O => false
        | S depth =>
            let C := ((A + B) / #2)%I in
            let Excess_C := (Ratio C - Bound)%I in
            if bisect depth A C Excess_A Excess_C then bisect depth C B Excess_C Excess_B
            else false
        end
    else false.

  Definition check_range depth :=
    bisect depth (#0)%I Y_star (Ratio #0 - Bound)%I (Ratio Y_star - Bound)%I.

  Variables (M bound : R) (r : R -> R).
  Hypotheses (Hr : sags_at_most M r) (HSag : encloses Sag M) (HBound : encloses Bound bound).
  Hypothesis HRatio : forall Y y, encloses Y y -> encloses (Ratio Y) (r y).

  Lemma bisect_sound y depth : forall A B Excess_A Excess_B a b,
    bisect depth A B Excess_A Excess_B = true -> 0 <= a -> b <= 1 -> a <= y <= b ->
    encloses A a -> encloses B b ->
    encloses Excess_A (r a - bound) -> encloses Excess_B (r b - bound) -> bound <= r y.
  Proof.
    induction depth as [| depth IH]; intros A B EA EB a b H Ha Hb Hy HA HB HEA HEB;
      cbn [bisect] in H.
    all: destruct (nonnegative EA) eqn:Left, (nonnegative EB) eqn:Right; try discriminate H.
    all: destruct (nonnegative (_ - _)%I) eqn:Middle in H; try discriminate H.
    1, 2: apply (cell_bound M r bound a b); trivial;
      [apply (nonnegative_sound _ _ Left) | apply (nonnegative_sound _ _ Right)
       | apply (nonnegative_sound _ _ Middle)]; enclose.
    destruct (bisect depth A _ _ _) eqn:First in H; [| discriminate H].
    destruct (Rle_dec y ((a + b) / 2));
      [apply (IH _ _ _ _ a ((a + b) / 2) First) | apply (IH _ _ _ _ ((a + b) / 2) b H)];
      try lra; enclose; apply HRatio; enclose.
  Qed.

  Lemma check_range_sound depth y : check_range depth = true -> 0 <= y <= y_star -> bound <= r y.
  Proof.
    intros H Hy. generalize y_star_range. intros.
    apply (bisect_sound _ _ _ _ _ _ 0 y_star H); try lra; enclose; apply HRatio; enclose.
  Qed.
End Bisection.
