import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { sql } from 'sundrykit/db';
import { createApi, httpError, rateLimit, route, signedCookie, validate } from 'sundrykit/network';
import { z } from 'zod';

const WEEK = 7 * 86_400_000;
const User = z.object({ name: z.string().regex(/^[\p{L}\p{N}_.-]{1,40}$/u) }).meta({ id: 'User' });
const Login = User.extend({ password: z.string().min(8).max(200) });

const hashOf = (password, salt) => promisify(scrypt)(password.normalize(), salt, 32);

/** The routes that sign up, in and out, and the middleware that asks for a login. */
export async function createAccounts(db) {
  const secret = await db.queryScalar('SELECT secret FROM cookie_secret');
  const session = signedCookie('session', { secret, maxAge: WEEK });

  async function signedIn({ cookies, locals }, next) {
    locals.user = await session.get(cookies);
    if (!locals.user) throw httpError(401, 'Sign in first');
    return next();
  }

  async function signUp({ body: { name, password }, cookies }) {
    const salt = randomBytes(16);
    const user = { name, salt, hash: await hashOf(password, salt) };
    const added = await db.execute(
      sql`INSERT INTO users ${sql.values(user)} ON CONFLICT DO NOTHING`,
    );
    if (!added) throw httpError(409, 'That name is taken');
    await session.set(cookies, name);
    return user; // The schema of the answer lets only the name out.
  }

  async function signIn({ body: { name, password }, cookies }) {
    const user = await db.querySingle(sql`SELECT * FROM users WHERE name = ${name}`);
    if (!user || !timingSafeEqual(user.hash, await hashOf(password, user.salt))) {
      throw httpError(401, 'The name or the password is wrong');
    }
    await session.set(cookies, name);
    return user;
  }

  const operation = { security: [] };
  const limited = { middleware: [rateLimit({ limit: 20, interval: 60_000 })] };
  const api = createApi([
    route(
      '/users',
      { POST: validate({ body: Login, responses: { 201: User }, operation }, signUp) },
      limited,
    ),
    route(
      '/session',
      {
        POST: validate({ body: Login, response: User, operation }, signIn),
        DELETE: validate({ responses: { 204: null } }, ({ cookies }) => session.delete(cookies)),
      },
      limited,
    ),
  ]);
  return { api, signedIn };
}
