import fc from 'fast-check';

// Property tests draw the same cases on every run. Set NABLA4_SEED to try others.
fc.configureGlobal({ seed: Number(process.env.NABLA4_SEED ?? 4) });
