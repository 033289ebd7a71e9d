(* The numbers that Coq computes with: intervals round real numbers, and exact rationals. *)

From Coq Require Import Reals QArith Qreals Lra.
From Bignums Require Import BigQ.
From Interval Require Import Specific_bigint Specific_ops Float_full Interval Xreal Basic.
From Certify Require Import Definitions.
Open Scope R_scope.

Module BigFloat := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull BigFloat.

(* Any precision is sound. Too low a one makes a check fail. *)
Class Precision := bits : I.precision.
Definition with_bits (n : positive) : Precision := BigFloat.PtoP n.

Definition encloses (X : I.type) (x : R) := contains (I.convert X) (Xreal x).

Lemma encloses_all x : encloses I.nai x.
Proof. exact Logic.I. Qed.

Declare Scope enclosure_scope.
Delimit Scope enclosure_scope with I.
Notation "X + Y" := (I.add bits X Y) : enclosure_scope.
Notation "X - Y" := (I.sub bits X Y) : enclosure_scope.
Notation "X * Y" := (I.mul bits X Y) : enclosure_scope.
Notation "X / Y" := (I.div bits X Y) : enclosure_scope.
Notation "- X" := (I.neg X) : enclosure_scope.
Notation "# n" := (I.fromZ bits n%Z) (at level 1, format "# n") : enclosure_scope.
Notation Exp := (I.exp bits).

Section Enclosures.
  Context {precision : Precision}.

  Lemma encloses_integer n : encloses (#n)%I (IZR n).
  Proof. apply I.fromZ_correct. Qed.

  Section Operations.
    Variables (X Y : I.type) (x y : R).
    Hypotheses (Hx : encloses X x) (Hy : encloses Y y).

    Lemma encloses_add : encloses (X + Y)%I (x + y).
    Proof. exact (I.add_correct _ _ _ _ _ Hx Hy). Qed.

    Lemma encloses_sub : encloses (X - Y)%I (x - y).
    Proof. exact (I.sub_correct _ _ _ _ _ Hx Hy). Qed.

    Lemma encloses_mul : encloses (X * Y)%I (x * y).
    Proof. exact (I.mul_correct _ _ _ _ _ Hx Hy). Qed.

    Lemma encloses_neg : encloses (- X)%I (- x).
    Proof. exact (I.neg_correct _ _ Hx). Qed.

    Lemma encloses_abs : encloses (I.abs X) (Rabs x).
    Proof. exact (I.abs_correct _ _ Hx). Qed.

    Lemma encloses_exp : encloses (Exp X) (exp x).
    Proof. exact (I.exp_correct _ _ _ Hx). Qed.

    (* Division by zero gives the interval that holds every number. *)
    Lemma encloses_quotient r : (y <> 0 -> r = x / y) -> encloses (X / Y)%I r.
    Proof.
      intros Hr. generalize (I.div_correct bits _ _ _ _ Hx Hy).
      unfold encloses. cbn [Xbind2]. unfold Xdiv'. destruct (is_zero_spec y).
      - now destruct (I.convert (X / Y)%I).
      - now rewrite Hr.
    Qed.

    Lemma encloses_div : encloses (X / Y)%I (x / y).
    Proof. now apply encloses_quotient. Qed.

    Lemma encloses_between r : x <= r <= y \/ y <= r <= x -> encloses (I.join X Y) r.
    Proof.
      assert (Jx := I.join_correct X Y _ (or_introl Hx)).
      assert (Jy := I.join_correct X Y _ (or_intror Hy)).
      intros [H | H].
      - exact (contains_connected _ _ _ Jx Jy _ H).
      - exact (contains_connected _ _ _ Jy Jx _ H).
    Qed.
  End Operations.

  Lemma encloses_meet X Y x : encloses X x -> encloses Y x -> encloses (I.meet X Y) x.
  Proof. apply I.meet_correct. Qed.

  Definition rational (x : Q) := (#(Qnum x) / #(Zpos (Qden x)))%I.

  Lemma encloses_rational x : encloses (rational x) x.
  Proof. apply encloses_div; apply encloses_integer. Qed.

  Definition Max X Y := ((X + Y + I.abs (X - Y)) / #2)%I.

  Lemma encloses_max X Y x y : encloses X x -> encloses Y y -> encloses (Max X Y) (Rmax x y).
  Proof.
    intros Hx Hy. replace (Rmax x y) with ((x + y + Rabs (x - y)) / 2).
    - unfold Max.
      auto using encloses_div, encloses_add, encloses_abs, encloses_sub, encloses_integer.
    - unfold Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
  Qed.

  Definition Y_star := (#1 - I.ln bits #2)%I.

  Lemma encloses_y_star : encloses Y_star y_star.
  Proof.
    apply encloses_sub; [apply encloses_integer |].
    generalize (I.ln_correct bits _ _ (encloses_integer 2)).
    cbn [Xbind]. unfold Xln'. destruct (is_positive_spec 2); [trivial | lra].
  Qed.
End Enclosures.

Definition nonnegative X := match I.sign_large X with Xeq | Xgt => true | _ => false end.

Lemma nonnegative_sound X x : nonnegative X = true -> encloses X x -> 0 <= x.
Proof.
  unfold nonnegative. intros Hsign Hx. generalize (I.sign_large_correct X).
  destruct (I.sign_large X); try discriminate; intros H; specialize (H _ Hx).
  - injection H. lra.
  - apply H.
Qed.

(* Follows the syntax of the interval expression, so that nothing is unfolded or searched. *)
Ltac enclose :=
  repeat lazymatch goal with
  | _ : encloses ?X _ |- encloses ?X _ => eassumption
  | |- encloses (_ + _)%I _ => apply encloses_add
  | |- encloses (_ - _)%I _ => apply encloses_sub
  | |- encloses (_ * _)%I _ => apply encloses_mul
  | |- encloses (_ / _)%I _ => apply encloses_div
  | |- encloses (- _)%I _ => apply encloses_neg
  | |- encloses (#_)%I _ => apply encloses_integer
  | |- encloses (Exp _) _ => apply encloses_exp
  | |- encloses (Max _ _) _ => apply encloses_max
  | |- encloses (rational _) _ => apply encloses_rational
  | |- encloses Y_star _ => apply encloses_y_star
  end.

(* BigQ multiplies machine words where Q multiplies bits, which matters for long numbers. *)
Definition at_most (x y : Q) :=
  match BigQ.compare (BigQ.of_Q x) (BigQ.of_Q y) with Gt => false | _ => true end.

Lemma at_most_spec (x y : Q) : BoolSpec (x <= y) (y < x) (at_most x y).
Proof.
  unfold at_most. rewrite BigQ.spec_compare, !BigQ.spec_of_Q.
  destruct (Qcompare_spec x y); constructor; auto using Req_le, Rlt_le, Qeq_eqR, Qlt_Rlt.
Qed.

Lemma Q2R_integer n : Q2R (Qmake n 1) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

Global Opaque encloses at_most.
