#!/bin/sh
# Run a command beside a one-node Slurm that lives in a temporary folder and on loopback only.
# It has no accounting, small limits on arrays and jobs, and a hidden partition. Needs root.
#
#     sh scripts/with-slurm.sh COMMAND...
set -e
. "$(dirname "$0")/apt.sh"
PATH="$PATH:/usr/sbin"
[ "$(id -u)" = 0 ] || { echo "The test cluster's daemons need root." >&2; exit 2; }
for program in slurmctld slurmd sbatch munged; do
    command -v "$program" >/dev/null || apt_install slurmctld slurmd slurm-client munge
done

home=$(mktemp -d)
chmod 755 "$home"
daemons=""
stop() {
    timeout 10 scancel --user=root || true
    for _ in 1 2 3 4 5 6 7 8 9 10; do
        [ -n "$(timeout 2 squeue --noheader)" ] || break
        sleep 1
    done
    # shellcheck disable=SC2086
    kill $daemons 2>/dev/null || true
    wait
    rm -rf "$home"
}
export SLURM_CONF="$home/slurm.conf"
trap stop EXIT
trap 'exit 130' INT TERM

free_port() {
    python3 -c 'import socket; s = socket.create_server(("127.0.0.1", 0)); print(s.getsockname()[1])'
}
mkdir "$home/state" "$home/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=3
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
MaxJobCount=100
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000 Features=fast
PartitionName=main Nodes=ALL Default=YES
PartitionName=hidden Nodes=ALL Hidden=YES
CONF

head -c 1024 /dev/urandom >"$home/munge.key"
chmod 400 "$home/munge.key"
munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
    --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" >"$home/munge.log" 2>&1 &
daemons=$!
sleep 1
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons="$! $daemons"
slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons="$! $daemons"

tries=0
until [ "$(timeout 5 sinfo --noheader --partition=main --format=%t 2>/dev/null)" = idle ]; do
    tries=$((tries + 1))
    [ $tries -lt 30 ] || { tail "$home"/*.log >&2; echo "Slurm did not start." >&2; exit 1; }
    sleep 1
done
"$@"
