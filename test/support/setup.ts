import fc from 'fast-check';

// Property tests are seeded; XLENS_SEED explores other cases.
fc.configureGlobal({ seed: Number(process.env.XLENS_SEED ?? 1) });
