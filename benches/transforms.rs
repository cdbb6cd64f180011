//! Criterion benchmarks of the in-memory library, for comparing one commit with another.
//!
//!     cargo bench --bench transforms -- 'fft/f32'
//!
//! The arrays are plain `Vec`s, as most users' are. `peers/` compares with other libraries.

use std::any::type_name;
use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use radixon::{Backend, Complex, Error, Float, Method, Mode, Planner, Sample};

/// Powers of two from the registers to main memory, smooth lengths, and primes.
const LENGTHS: [usize; 11] =
    [64, 1024, 1 << 14, 1 << 18, 1 << 22, 60, 1000, 48_000, 97, 1009, 100_003];

fn signal<S: Sample>(len: usize) -> Vec<S> {
    let part = |j: usize, rate: f64| Float::from_f64((j as f64 * rate).sin());
    (0..len).map(|j| S::from_parts(part(j, 0.7), part(j, 1.9))).collect()
}

/// Times the run that `plan` gives. Nothing is planned or allocated for a benchmark that the
/// command line leaves out.
fn bench<I: Sample, O: Sample, Run: FnMut(&[I], &mut [O]) -> Result<(), Error>>(
    criterion: &mut Criterion,
    (group, case): (&str, String),
    (input_len, output_len): (usize, usize),
    plan: impl Fn() -> Run,
) {
    let mut group = criterion.benchmark_group(format!("{group}/{}", type_name::<I::Real>()));
    let mut state = None;
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(input_len as u64));
    group.bench_function(case, |bencher| {
        let (run, input, output) =
            state.get_or_insert_with(|| (plan(), signal(input_len), signal(output_len)));
        bencher.iter(|| run(black_box(input), output).unwrap());
    });
}

/// A batch of `rows` complex transforms.
fn complex<T: Float>(
    criterion: &mut Criterion,
    name: (&str, String),
    planner: &Planner,
    n: usize,
    rows: usize,
) {
    bench(criterion, name, (rows * n, rows * n), || {
        let mut fft = planner.fft::<T>(n).unwrap();
        move |x: &[Complex<T>], y| fft.forward_into(x, y)
    });
}

fn transforms<T: Float>(criterion: &mut Criterion) {
    let planner = Planner::new();
    for n in LENGTHS {
        complex::<T>(criterion, ("fft", n.to_string()), &planner, n, 1);
        bench(criterion, ("real", n.to_string()), (n, n / 2 + 1), || {
            let mut fft = planner.real_fft::<T>(n).unwrap();
            move |x: &[T], y| fft.forward_into(x, y)
        });
    }
    for n in [4, 16, 256] {
        complex::<T>(criterion, ("batch", format!("256x{n}")), &planner, n, 256);
    }
    for backend in Backend::available() {
        complex::<T>(
            criterion,
            ("backend", backend.to_string()),
            &planner.clone().with_backend(backend),
            4096,
            1,
        );
    }
    for threads in [1, 2] {
        complex::<T>(
            criterion,
            ("threads", threads.to_string()),
            &planner.clone().with_threads(threads),
            1 << 20,
            1,
        );
    }
    for shape in [&[64, 64][..], &[1024, 1024], &[64, 64, 64]] {
        let len = shape.iter().product();
        bench(criterion, ("nd", format!("{shape:?}")), (len, len), || {
            let mut fft = planner.fft_nd::<T>(shape).unwrap();
            move |x: &[Complex<T>], y| fft.forward_into(x, y)
        });
    }
}

/// Each method on both sides of where it should give way to the next.
fn convolution<T: Float>(criterion: &mut Criterion) {
    let len = 1 << 18;
    for taps in [15, 127, 4095, len] {
        let methods = [Method::Auto, Method::Direct, Method::Overlap, Method::Fft];
        for method in methods.into_iter().filter(|&method| method != Method::Direct || taps < 1000)
        {
            bench(
                criterion,
                ("convolution", format!("{taps} taps/{method}")),
                (len + taps, len + taps - 1),
                || {
                    let mut plan = Planner::new()
                        .with_method(method)
                        .convolution(len, taps, Mode::Full)
                        .unwrap();
                    move |x: &[T], y| plan.run(&x[..len], &x[len..], y)
                },
            );
        }
    }
}

fn planning(criterion: &mut Criterion) {
    for n in LENGTHS {
        criterion.bench_function(&format!("plan/f32/{n}"), |bencher| {
            bencher.iter(|| Planner::new().fft::<f32>(black_box(n)).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = transforms::<f32>, transforms::<f64>, convolution::<f32>, convolution::<f64>, planning
}
criterion_main!(benches);
