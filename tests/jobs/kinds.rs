//! The transforms other than Fourier's, against the library's plans for single lines.

use radixon::job::{Axes, Job, Kind};
use radixon::{Complex, Contour, DctType, Error, HaarOrder, Norm, Planner, SlantOrder, WalshOrder};

use crate::arrays::{Array, Folder, TIGHT, indices, traits};

const KINDS: [Kind; 12] = [
    Kind::Hartley,
    Kind::Dct(DctType::I),
    Kind::Dct(DctType::II),
    Kind::Dst(DctType::III),
    Kind::Dst(DctType::IV),
    Kind::Walsh(WalshOrder::Sequency),
    Kind::Slant(SlantOrder::Sequency),
    Kind::Haar(HaarOrder::InPlace),
    Kind::FftPower { power: 0.3 },
    Kind::Frft { alpha: 0.7 },
    Kind::Czt { points: Some(11), w: Some(Complex::new(0.6, -0.8)), a: Complex::new(0.0, 1.0) },
    Kind::Zoom { points: Some(40), band: [0.25, 0.5] },
];

fn is_chirp(kind: Kind) -> bool {
    matches!(kind, Kind::Frft { .. } | Kind::Czt { .. } | Kind::Zoom { .. })
}

fn of_line(
    kind: Kind,
    inverse: bool,
    norm: Norm,
    mut line: Vec<Complex<f64>>,
) -> radixon::Result<Vec<Complex<f64>>> {
    let (planner, n) = (Planner::new(), line.len());
    let chirp = |contour: Contour| {
        let mut result = vec![Complex::default(); contour.points()];
        planner.czt(n, contour)?.with_norm(norm).forward_into(&line, &mut result).map(|()| result)
    };
    let plan = match kind {
        Kind::Hartley => planner.hartley(n),
        Kind::Dct(kind) => planner.dct(n, kind),
        Kind::Dst(kind) => planner.dst(n, kind),
        Kind::Walsh(order) => planner.walsh(n, order),
        Kind::Slant(order) => planner.slant(n, order),
        Kind::Haar(order) => planner.haar(n, order),
        Kind::Frft { alpha } => return chirp(Contour::fractional(n, alpha)),
        Kind::Czt { points, w, a } => return chirp(Contour::spiral(points.unwrap(), w, a)),
        Kind::Zoom { points, band } => {
            return chirp(Contour::zoom(points.unwrap(), band, 2.0, false));
        }
        Kind::FftPower { power } => {
            return planner
                .fft_power(n, if inverse { -power } else { power })?
                .forward(&mut line)
                .map(|()| line);
        }
        _ => unreachable!(),
    };
    let (mut plan, mut parts) = (
        plan?.with_norm(norm),
        Vec::from_iter(line.iter().map(|z| z.re).chain(line.iter().map(|z| z.im))),
    );
    if inverse {
        plan.inverse(&mut parts)?
    } else {
        plan.forward(&mut parts)?
    }
    Ok((0..n).map(|k| Complex::new(parts[k], parts[n + k])).collect())
}

/// `x` with `transform` applied to each line along `axis`, which is first cut or padded to `len`.
fn along(
    x: &Array,
    axis: usize,
    len: usize,
    transform: impl Fn(Vec<Complex<f64>>) -> Vec<Complex<f64>>,
) -> Array {
    let mut shape = x.shape.clone();
    shape[axis] = 1;
    let line = |mut index: Vec<usize>| {
        let sample = |j| {
            index[axis] = j;
            if j < x.shape[axis] { x.at(&index) } else { Complex::default() }
        };
        transform((0..len).map(sample).collect())
    };
    let (lines, counts) = (Vec::from_iter(indices(&shape).map(line)), shape.clone());
    shape[axis] = lines[0].len();
    Array::from_fn(&shape, |index| {
        lines[index.iter().zip(&counts).fold(0, |line, (i, n)| line * n + i % n)][index[axis]]
    })
}

fn job(folder: &Folder, kind: Kind, axes: &[isize]) -> Job<'static> {
    Job::transform(kind, folder.path("in.npy"), folder.path("out.npy"))
        .axes(Axes::Listed(axes.to_vec()))
}

#[test]
fn every_kind_takes_every_option() {
    let folder = Folder::quick();
    for kind in KINDS {
        for (dtype, inverse, norm, axes, len) in [
            ("f4", false, Norm::Backward, &[2][..], 32),
            ("c16", true, Norm::Ortho, &[1], 2),
            ("f8", true, Norm::Forward, &[0, 2], 16),
            ("c8", false, Norm::Unscaled, &[0, 1], 8),
        ] {
            let ((complex, tolerance), inverse) = (traits(dtype), inverse && !is_chirp(kind));
            let mut x = Array::noise(&[4, 3, 20], complex, 1);
            folder.save("in.npy", dtype, &x);
            let plan = job(&folder, kind, axes)
                .inverse(inverse)
                .norm(norm)
                .length(len)
                .run()
                .unwrap()
                .plan;
            let stays_real = !is_chirp(kind) && !matches!(kind, Kind::FftPower { .. });
            assert_eq!(plan.encoding.is_complex(), complex || !stays_real);
            for axis in axes {
                let len = if Some(axis) == axes.last() { len } else { x.shape[*axis as usize] };
                x = along(&x, *axis as usize, len, |line| {
                    of_line(kind, inverse, norm, line).unwrap()
                });
            }
            println!("{kind:?} {dtype}");
            folder.load("out.npy").assert_near(&x, tolerance);
        }
    }
}

#[test]
fn a_large_array_goes_a_box_at_a_time_and_in_stages() {
    let folder = Folder::quick();
    folder.save("in.npy", "f4", &Array::noise(&[1024, 1024], false, 2));
    for (kind, axes, words) in [
        (KINDS[2], &[0][..], "at a time"),
        (KINDS[5], &[0, 1], "then"),
        (KINDS[11], &[1], "at a time"),
    ] {
        job(&folder, kind, axes).run().unwrap();
        let expected = folder.load("out.npy");
        let plan = job(&folder, kind, axes).memory(TIGHT + (1 << 20)).run().unwrap().plan;
        assert!(plan.layout.contains(words), "{plan:?}");
        folder.load("out.npy").assert_near(&expected, traits("f4").1);
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_the_way_out() {
    let folder = Folder::quick();
    folder.save("in.npy", "f8", &Array::noise(&[100], false, 3));
    for kind in KINDS {
        let long = || job(&folder, kind, &[0]).length(1 << 24);
        let error = long().memory(2 * TIGHT).plan().unwrap_err().to_string();
        let advice = error.split_once("--memory ").and_then(|(_, rest)| rest.split_once('M'));
        assert!(long().memory(advice.unwrap().0.parse::<u64>().unwrap() << 20).plan().is_ok());
        let inverse = long().inverse(true).memory(1 << 40).plan();
        assert_eq!(matches!(inverse, Err(Error::Usage(_))), is_chirp(kind));
    }
    let error = job(&folder, KINDS[5], &[0]).plan().unwrap_err().to_string();
    assert!(
        ["in.npy", "64 and 128", "--length"].iter().all(|word| error.contains(word)),
        "{error}"
    );
}
