//! Permutations of slices against their index maps, and the laws of `Permutation`.

use radixon::toolkit::permute::{self, Permutation};
use radixon::{Error, Result};

/// Neither `Copy` nor `Clone`, so it can only be moved.
#[derive(Debug, PartialEq)]
struct Token(usize);

/// Checks that `forward` puts element `source(k)` in place k, and that `backward` undoes it.
#[track_caller]
fn check(
    len: usize,
    forward: impl Fn(&mut [Token]) -> Result<()>,
    backward: impl Fn(&mut [Token]) -> Result<()>,
    source: impl Fn(usize) -> usize,
) {
    let mut data: Vec<_> = (0..len).map(Token).collect();
    forward(&mut data).unwrap();
    assert_eq!((0..len).find(|&k| data[k].0 != source(k)), None, "length {len}");
    backward(&mut data).unwrap();
    assert_eq!((0..len).find(|&k| data[k].0 != k), None, "length {len}, back");
}

fn reversed(k: usize, radix: usize, digits: u32) -> usize {
    (0..digits).fold((0, k), |(out, k), _| (out * radix + k % radix, k / radix)).0
}

#[test]
fn bit_reversal() {
    for bits in 0..=18 {
        check(1 << bits, permute::bit_reverse, permute::bit_reverse, |k| reversed(k, 2, bits));
        let mut padded: Vec<_> = (0..1 << bits).map(|k| (2 * k < 1 << bits).then_some(k)).collect();
        let mut expected = padded.clone();
        permute::bit_reverse_padded(&mut padded).unwrap();
        permute::bit_reverse(&mut expected).unwrap();
        assert!(padded == expected, "{bits} bits");
    }
}

#[test]
fn digit_reversal() {
    for radix in 2..=10_usize {
        for digits in 0..=20_000_usize.ilog(radix) {
            let reverse = |data: &mut [Token]| permute::digit_reverse(data, radix);
            check(radix.pow(digits), reverse, reverse, |k| reversed(k, radix, digits));
        }
    }
}

/// From 2^21 the blocks have cycles of length 32.
#[test]
fn gray() {
    for bits in 0..=21 {
        check(1 << bits, permute::inverse_gray, permute::gray, |k| k ^ (k >> 1));
    }
}

/// Coefficient 2^l + b belongs to block b of length n/2^l, and sits in its middle.
#[test]
fn haar() {
    for len in (0..=15).map(|bits| 1 << bits) {
        check(len, permute::haar, permute::inverse_haar, |k| {
            k.checked_ilog2().map_or(0, |l| (k - (1 << l)) * (len >> l) + (len >> l) / 2)
        });
    }
}

#[test]
fn zips() {
    fn infallible(permute: fn(&mut [Token])) -> impl Fn(&mut [Token]) -> Result<()> {
        move |data| {
            permute(data);
            Ok(())
        }
    }
    for len in (0..=130_usize).chain([4096, 10_001, 32_767]) {
        let low = len.div_ceil(2);
        check(len, infallible(permute::zip), infallible(permute::unzip), |k| k % 2 * low + k / 2);
        check(len, infallible(permute::zip_rev), infallible(permute::unzip_rev), |k| {
            if k % 2 == 0 { k / 2 } else { len - 1 - k / 2 }
        });
    }
}

#[test]
fn transposition() {
    let small = (0..=20).flat_map(|rows| (0..=20).map(move |columns| (rows, columns)));
    let squares = [31, 32, 33, 64, 100, 128, 257, 512, 600].map(|side| (side, side));
    for (rows, columns) in small.chain(squares).chain([
        (64, 512),
        (2, 4096),
        (300, 77),
        (270, 480),
        (280, 420),
        (3, 9999),
    ]) {
        check(
            rows * columns,
            |data| permute::transpose(data, rows, columns),
            |data| permute::transpose(data, columns, rows),
            |k| k % rows * columns + k / rows,
        );
    }
}

#[test]
fn elements_may_own_memory_or_have_no_size() {
    let mut words: Vec<_> = (0..4096).map(|k| k.to_string()).collect();
    permute::gray(&mut words).unwrap();
    permute::bit_reverse(&mut words).unwrap();
    assert!((0..4096).all(|k| words[reversed(k ^ (k >> 1), 2, 12)] == k.to_string()));
    let mut nothing = [(); 4096];
    assert!(permute::gray(&mut nothing).is_ok() && permute::bit_reverse(&mut nothing).is_ok());
}

#[test]
fn bad_lengths_are_refused_and_nothing_moves() {
    let three = Permutation::new(vec![2, 0, 1]).unwrap();
    type Attempt<'a> = &'a dyn Fn(&mut [usize]) -> Result<()>;
    let attempts: [Attempt; 17] = [
        &permute::bit_reverse,
        &permute::bit_reverse_padded,
        &permute::gray,
        &permute::inverse_gray,
        &permute::haar,
        &permute::inverse_haar,
        &|data| permute::digit_reverse(data, 0),
        &|data| permute::digit_reverse(data, 1),
        &|data| permute::digit_reverse(data, 3),
        &|data| permute::digit_reverse(data, usize::MAX),
        &|data| permute::transpose(data, 5, 2),
        &|data| permute::transpose(data, usize::MAX / 2 + 1, 2),
        &|data| three.apply(data),
        &|data| three.apply_inverse(data),
        &|data| three.apply_into(&[0; 3], data),
        &|data| three.apply_inverse_into(data, &mut [0; 3]),
        &|data| three.compose(&Permutation::identity(data.len())?).map(drop),
    ];
    for (attempt, len) in attempts.iter().flat_map(|attempt| [(attempt, 0), (attempt, 12)]) {
        let mut data: Vec<_> = (0..len).collect();
        let error = attempt(&mut data).unwrap_err();
        assert!(matches!(&error, Error::Invalid(text) if text.contains(&len.to_string())));
        assert!(data.is_sorted(), "{error}");
    }
    for (indices, cause) in [(vec![0, 2], "too large"), (vec![1, 1], "twice")] {
        assert!(Permutation::try_from(indices).unwrap_err().to_string().contains(cause));
    }
    assert!(matches!(Permutation::identity(usize::MAX), Err(Error::Allocation { .. })));
}

fn random_words() -> impl FnMut() -> u64 {
    let mut state = 1_u64;
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state
    }
}

#[test]
fn operations_follow_their_definitions() -> Result<()> {
    let mut random = random_words();
    for len in (0..1000).map(|case| case % 10).chain([64, 65, 300]) {
        let (p, q) =
            (Permutation::random(len, &mut random)?, Permutation::random(len, &mut random)?);
        assert_eq!(Permutation::new(p.to_vec())?, p);
        let (identity, inverse, square) =
            (Permutation::identity(len)?, p.inverse()?, p.compose(&p)?);
        check(len, |data| p.apply(data), |data| p.apply_inverse(data), |k| p[k]);
        let product = p.compose(&q)?;
        let both = |data: &mut [Token]| p.apply(data).and_then(|()| q.apply(data));
        check(len, both, |data| product.apply_inverse(data), |k| p[q[k]]);

        let mut output = vec![0; len];
        q.apply_into(&p, &mut output)?;
        assert_eq!(output, *product);
        q.apply_inverse_into(&product, &mut output)?;
        assert_eq!(output, *p);

        let (mut inverted, mut squared) = (p.clone(), p.clone());
        inverted.invert()?;
        squared.square()?;
        assert_eq!((&inverted, &squared), (&inverse, &square));
        let mut power = identity.clone();
        for exponent in 0..8 {
            assert_eq!((p.pow(exponent)?, p.pow(-exponent)?), (power.clone(), power.inverse()?));
            power = power.compose(&p)?;
        }
        assert_eq!(p.pow(i64::MIN)?.compose(&p.pow(i64::MAX)?)?, inverse);

        assert!(inverse.is_inverse_of(&p) && square.is_square_of(&p));
        assert_eq!((q.is_inverse_of(&p), q.is_square_of(&p)), (q == inverse, q == square));
        assert_eq!((p.is_identity(), p.is_involution()), (p == identity, square == identity));
        assert_eq!(p.is_derangement_of(&identity), p.count_fixed_points() == 0);
        let longer = Permutation::identity(len + 1)?;
        assert!(!p.is_inverse_of(&longer) && !p.is_square_of(&longer));
        assert!(!p.is_derangement_of(&longer));

        let cycles = p.cycles()?;
        assert!(cycles.is_sorted() && Permutation::new(cycles.concat())?.len() == len);
        for cycle in &cycles {
            assert_eq!(cycle.iter().min(), cycle.first());
            assert!((0..cycle.len()).all(|i| p[cycle[i]] == cycle[(i + 1) % cycle.len()]));
        }
        assert_eq!(p.count_fixed_points(), cycles.iter().filter(|c| c.len() == 1).count());
        assert_eq!(p.sign()?, (-1_i32).pow((len - cycles.len()) as u32));
    }
    Ok(())
}

/// Each count is 1000 with a deviation of 31, so 150 is nearly five deviations.
#[test]
fn shuffles_are_uniform() {
    let (mut random, mut counts) = (random_words(), std::collections::HashMap::new());
    for _ in 0..24_000 {
        *counts.entry(Permutation::random(4, &mut random).unwrap()).or_insert(0) += 1;
    }
    assert!(counts.len() == 24 && counts.values().all(|count| (850..1150).contains(count)));
}
